import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from 'kysely';
import Database from 'libsql';
import mysql from 'mysql2';
import pg from 'pg';

/** A Kysely whose driver has its default settings. */
export function connect(address, options = {}, driver = {}) {
  if (address.startsWith('mysql:'))
    return new Kysely({
      ...options,
      dialect: new MysqlDialect({ pool: mysql.createPool({ uri: address, ...driver }) }),
    });
  if (!address.startsWith('postgres:'))
    return new Kysely({
      ...options,
      dialect: new SqliteDialect({ database: new Database(address) }),
    });
  const pool = new pg.Pool({ connectionString: address, ...driver });
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return new Kysely({ ...options, dialect: new PostgresDialect({ pool }) });
}

function program(name, folders) {
  const found = [...folders, ...process.env.PATH.split(':')]
    .map((dir) => join(dir, name))
    .find(fs.existsSync);
  if (!found)
    throw new Error(`This needs ${name}. On Debian: apt-get install postgresql mariadb-server`);
  return found;
}

function postgres(dir, port) {
  const root = '/usr/lib/postgresql';
  const folders = fs.existsSync(root)
    ? fs.readdirSync(root).map((version) => join(root, version, 'bin'))
    : [];
  // It refuses to run as root.
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  const user = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
  if (user.uid) fs.chownSync(dir, user.uid, user.gid);
  return {
    user,
    init: [
      program('initdb', folders),
      ['-D', dir, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'],
    ],
    run: [
      program('postgres', folders),
      [
        '-D',
        dir,
        '-h',
        '127.0.0.1',
        '-p',
        port,
        '-k',
        dir,
        '-F',
        '-c',
        'TimeZone=Asia/Kathmandu',
        '-c',
        'DateStyle=ISO,DMY',
      ],
    ],
    signal: 'SIGINT',
    url: `postgres://test@127.0.0.1:${port}/`,
    first: 'postgres',
  };
}

function mariadb(dir, port) {
  const common = [
    '--no-defaults',
    `--datadir=${dir}`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=16M',
  ];
  const own = [
    `--port=${port}`,
    '--bind-address=127.0.0.1',
    `--socket=${dir}/socket`,
    '--character-set-server=utf8mb4',
    '--default-time-zone=+05:45',
    '--innodb-flush-log-at-trx-commit=2',
  ];
  return {
    init: [
      program('mariadb-install-db', []),
      [...common, '--auth-root-authentication-method=normal', '--skip-test-db'],
    ],
    run: [program('mariadbd', ['/usr/sbin']), [...common, ...own]],
    signal: 'SIGTERM',
    url: `mysql://root@127.0.0.1:${port}/`,
    first: 'mysql',
  };
}

/** Starts PostgreSQL or MariaDB on loopback, in a temporary folder and an unusual time zone. */
export async function startServer(dialect) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const port = `${probe.address().port}`;
  await once(probe.close(), 'close');
  const dir = fs.mkdtempSync(join(tmpdir(), `renderables-${dialect}-`));
  const { user, init, run, signal, url, first } = { postgres, mariadb }[dialect](dir, port);
  execFileSync(...init, { ...user, cwd: dir, stdio: 'pipe' });

  let child;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const server = {
    url,
    firstUrl: url + first,
    async start() {
      let log = '';
      child = spawn(...run, { ...user, cwd: dir, stdio: ['ignore', 'ignore', 'pipe'] });
      child.stderr.on('data', (text) => (log = (log + text).slice(-2000)));
      const db = connect(server.firstUrl);
      while (!(await sql`select 1`.execute(db).catch(() => false))) {
        if (!isRunning()) throw new Error(`${dialect} did not start: ${log}`);
        await sleep(100);
      }
      await db.destroy();
    },
    async stop() {
      if (isRunning() && child.kill(signal)) await once(child, 'exit');
    },
    async remove() {
      await server.stop();
      await fs.remove(dir);
    },
  };
  await server.start();
  return server;
}

/** Makes an empty database on a server, and gives its URL. */
export async function createDatabase({ url, firstUrl }) {
  const name = `test_${crypto.randomUUID().slice(0, 8)}`;
  const db = connect(firstUrl);
  await sql
    .raw(`create database ${name}`)
    .execute(db)
    .finally(() => db.destroy());
  return url + name;
}
