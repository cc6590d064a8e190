import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname } from 'node:path';
import fs from 'fs-extra';
import { toListener } from 'renderables/http';
import { createApp } from './app.js';
import { seed } from './seed.js';
import { Database } from './store/database.js';

function stop(message: string): never {
  console.error(message);
  process.exit(1);
}

function open(file: string): Database {
  try {
    fs.ensureDirSync(dirname(file));
    return new Database(file, seed);
  } catch (error) {
    return stop(
      `The database ${file} cannot be opened: ${(error as Error).message} Set DATABASE to use another file.`,
    );
  }
}

const port = process.env.PORT || '3000';
if (!/^\d+$/.test(port) || Number(port) > 65_535)
  stop(`PORT must be a number from 0 to 65535, not "${port}".`);
const file = process.env.DATABASE || 'dashboard.sqlite';
const app = createApp(open(file));

const server = createServer(toListener((request) => app.fetch(request)));
server.on('error', (error) =>
  stop(`The dashboard cannot listen on port ${port}: ${error.message}. Set PORT to use another.`),
);
server.listen(Number(port), '127.0.0.1', () => {
  console.log(
    `The dashboard is at http://127.0.0.1:${(server.address() as AddressInfo).port}, with its data in ${file}.`,
  );
});
