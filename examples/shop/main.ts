import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Kysely, SqliteDialect } from 'kysely';
import Database from 'libsql';
import { redirect, toListener } from 'renderables/http';
import { createShop } from './admin.js';
import { type DB, seed } from './data.js';

const { DATABASE = 'shop.sqlite', PORT = '3000', LOCALE = 'en' } = process.env;
const { PASSWORD = randomBytes(6).toString('hex') } = process.env;

const database = new Database(DATABASE);
if (!database.prepare('select 1 from sqlite_master').get()) database.transaction(seed)(database);

const users = [
  { id: 1, name: 'manager', isManager: true },
  { id: 2, name: 'clerk', isManager: false },
];
const admin = await createShop({
  db: new Kysely<DB>({ dialect: new SqliteDialect({ database }) }),
  locale: LOCALE,
  auth: {
    login: (name, password) => password === PASSWORD && users.find((user) => user.name === name),
    secret: randomBytes(32).toString('hex'),
  },
});

const handle = (request: Request) =>
  new URL(request.url).pathname === '/' ? redirect(request, '/admin/') : admin.fetch(request);
const server = createServer(toListener(handle)).listen(Number(PORT), '127.0.0.1', () => {
  const { port } = server.address() as AddressInfo;
  console.log(`The shop is at http://127.0.0.1:${port}/admin/, with its data in ${DATABASE}.`);
  console.log(`Log in as manager or clerk, with the password ${PASSWORD}`);
});
