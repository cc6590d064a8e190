import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fs from 'fs-extra';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect } from '../../src/cli/admin/connect.ts';
import { startServer } from '../support/database-servers.js';
import { folder } from '../support/index.js';
import {
  database,
  dialect,
  isMysqlFamily,
  isOldest,
  pick,
  SHOP,
  serverName,
} from '../support/resources.js';

async function open(address, canWrite = false) {
  const db = await connect(address, canWrite);
  onTestFinished(() => db.destroy());
  return db;
}

const firstRow = async (db, text) => (await sql.raw(text).execute(db)).rows[0];

describe('without --write', () => {
  test('the database refuses each write, in a transaction or not', async () => {
    const { address, rows } = await database(SHOP);
    const db = await open(address);
    const write = (on) => on.updateTable('artist').set({ owner: 'eve' }).execute();
    for (let round = 0; round < 3; round++) {
      await expect(write(db)).rejects.toThrow(/read.?only/i);
      await expect(db.transaction().execute(write)).rejects.toThrow(/read.?only/i);
      expect(await db.selectFrom('artist').selectAll().execute()).toHaveLength(3);
    }
    expect(await rows("select count(*) from artist where owner = 'eve'")).toEqual([['0']]);
  });

  test.runIf(serverName)('no setting or transaction outlives a statement', async () => {
    const { address, rows } = await database(SHOP);
    const db = await open(address);
    const setting = pick({
      postgres: "select current_setting('default_transaction_read_only') = 'on' as is_set",
      mariadb: 'select @@session.tx_read_only as is_set',
      mysql: 'select @@session.transaction_read_only as is_set',
    });
    const found = await Promise.all([1, 2, 3].map(() => firstRow(db, setting)));
    expect(found.map((row) => Number(row.is_set))).toEqual([0, 0, 0]);
    await expect(firstRow(db, 'select nothing from artist')).rejects.toThrow('nothing');
    await firstRow(db, 'select * from artist');
    // This would wait for a transaction that had read the table.
    await rows('alter table artist add born integer');
    for (const born of [1, 2, 3, 4, 5]) await rows(`update artist set born = ${born}`);
    expect(await firstRow(db, 'select min(born) as born from artist')).toEqual({ born: 5 });
  });

  test.runIf(serverName)('one connection can cancel the query of another', async () => {
    const db = await open((await database('')).address);
    const [slow, find, cancel] = pick({
      postgres: [
        'select pg_sleep(600)',
        "select pid as id from pg_stat_activity where query like 'select pg_sleep%' and datname = current_database()",
        (id) => `select pg_cancel_backend(${id})`,
      ],
      mariadb: [
        'select 1 from (select 1 as n union select 2) t where sleep(600 + n)',
        "select id as id from information_schema.processlist where info like 'select 1 from%' and db = database()",
        (id) => `kill query ${id}`,
      ],
    });
    const outcome = firstRow(db, slow).catch((error) => error.message);
    const { id } = await vi.waitUntil(() => firstRow(db, find), { timeout: 30_000 });
    await firstRow(db, cancel(id));
    expect(await outcome).toMatch(/canceling|interrupted/);
    const again = await Promise.all([1, 2].map(() => firstRow(db, 'select 1 as n')));
    expect(again).toEqual([{ n: 1 }, { n: 1 }]);
  });
});

describe.runIf(dialect === 'sqlite')('a SQLite file that is replaced', () => {
  test('between two statements is opened again', async () => {
    const [first, second] = [await database(SHOP), await database(SHOP)];
    await second.run("update artist set name = 'Ida' where id = 1");
    const db = await open(first.address, true);
    expect(await firstRow(db, 'select name from artist where id = 1')).toEqual({ name: 'Zora' });
    fs.renameSync(second.address, first.address);
    expect(await firstRow(db, 'select name from artist where id = 1')).toEqual({ name: 'Ida' });
    await expect(firstRow(db, 'delete from artist')).rejects.toThrow('FOREIGN KEY');
  });

  test('during a transaction does not commit', async () => {
    const [first, second] = [await database(SHOP), await database(SHOP)];
    const db = await open(first.address, true);
    const saving = db.transaction().execute(async (inside) => {
      await inside.updateTable('artist').set({ name: 'New' }).where('id', '=', 1).execute();
      fs.renameSync(second.address, first.address);
    });
    await expect(saving).rejects.toThrow('was deleted or replaced during a transaction');
    expect(await firstRow(db, 'select name from artist where id = 1')).toEqual({ name: 'Zora' });
  });
});

describe('encryption', () => {
  function certify(dir, host) {
    const tls = { cert: join(dir, 'cert.pem'), key: join(dir, 'key.pem') };
    const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${host} -addext subjectAltName=DNS:${host}`;
    execFileSync('openssl', [...request.split(' '), '-keyout', tls.key, '-out', tls.cert], {
      stdio: 'pipe',
    });
    return tls;
  }

  /** `encrypted`, `clear`, or the message of the refusal. */
  async function outcome(url) {
    let db;
    try {
      db = await connect(url, false);
      const { Value } = await firstRow(
        db,
        pick({
          postgres: 'select ssl as "Value" from pg_stat_ssl where pid = pg_backend_pid()',
          mariadb: "show session status like 'Ssl_cipher'",
        }),
      );
      return Value ? 'encrypted' : 'clear';
    } catch (error) {
      return error.message;
    } finally {
      await db?.destroy().catch(() => {});
    }
  }

  async function expectOutcomes(url, cases) {
    for (const [query, expected] of cases)
      expect.soft(await outcome(`${url}?${query}`), query).toMatch(expected);
  }

  const [ENCRYPTED, CLEAR, UNTRUSTED] = [/^encrypted$/, /^clear$/, /self.signed/];
  const IGNORED = /asks for encryption, but the installed pg would ignore it/;

  test.runIf(isMysqlFamily)('a mysql:// URL gets what it asks for', async () => {
    const tls = certify(folder(), 'localhost');
    const other = certify(folder(), 'localhost');
    const server = await startServer(serverName, { tls });
    onTestFinished(server.remove);
    const url = server.firstUrl.replace('127.0.0.1', 'localhost');
    await expectOutcomes(url, [
      ['', CLEAR],
      ['ssl-mode=DISABLED', CLEAR],
      ['ssl=false', CLEAR],
      ['useSSL=false', CLEAR],
      ['ssl-mode=PREFERRED', ENCRYPTED],
      ['ssl-mode=REQUIRED', ENCRYPTED],
      ['sslmode=require&charset=utf8mb4', ENCRYPTED],
      ['sslMode=REQUIRED&useSSL=false', ENCRYPTED],
      ['ssl={"rejectUnauthorized":false}', ENCRYPTED],
      [`ssl-ca=${tls.cert}`, ENCRYPTED],
      [`ssl-mode=VERIFY_CA&ssl-ca=${tls.cert}`, ENCRYPTED],
      [`ssl-mode=VERIFY_IDENTITY&ssl-ca=${tls.cert}`, ENCRYPTED],
      [`ssl=true&sslrootcert=${tls.cert}`, ENCRYPTED],
      ['ssl=true', UNTRUSTED],
      ['sslaccept=strict', UNTRUSTED],
      ['ssl-mode=VERIFY_IDENTITY', UNTRUSTED],
      [`ssl-ca=${other.cert}`, UNTRUSTED],
      [`ssl-mode=REQUIRED&ssl-ca=${other.cert}`, UNTRUSTED],
      ['ssl-mode=VERIFY_CA', 'VERIFY_CA needs ssl-ca'],
      ['ssl-mode=REQUIERD', "The URL's ssl-mode is not understood"],
      ['tls-version=TLSv1.3', "The URL's tls-version is not understood"],
      ['ssl-ca=missing.pem', 'ssl-ca names the file "missing.pem", which cannot be read (ENOENT)'],
      [`ssl-cert=${tls.cert}`, 'ssl-cert and ssl-key go together'],
      ['ssl={}&ssl-mode=REQUIRED', 'Keep one kind'],
    ]);

    await server.stop();
    certify(join(tls.cert, '..'), 'another.test');
    await server.start();
    await expectOutcomes(url, [
      [`ssl-mode=VERIFY_CA&ssl-ca=${tls.cert}`, ENCRYPTED],
      [`ssl-mode=VERIFY_IDENTITY&ssl-ca=${tls.cert}`, 'does not match'],
    ]);
  });

  test.runIf(serverName === 'postgres')('a postgres:// URL is encrypted or refused', async () => {
    const tls = certify(folder(), 'localhost');
    const server = await startServer(serverName, { tls });
    onTestFinished(server.remove);
    const url = server.firstUrl.replace('127.0.0.1', 'localhost');
    const ifKnown = (expected) => (isOldest ? IGNORED : expected);
    await expectOutcomes(url, [
      ['', CLEAR],
      ['sslmode=disable', CLEAR],
      ['sslmode=disable&channel_binding=prefer', CLEAR],
      ['sslmode=no-verify', ifKnown(ENCRYPTED)],
      [`sslmode=verify-full&sslrootcert=${tls.cert}`, ifKnown(ENCRYPTED)],
      [`sslrootcert=${tls.cert}`, ifKnown(ENCRYPTED)],
      ['sslmode=verify-full', ifKnown(UNTRUSTED)],
      ['sslmode=REQUIRED', ifKnown(UNTRUSTED)],
      ['ssl-mode=REQUIRED', IGNORED],
      ['sslMode=require', IGNORED],
      ['tls=true', IGNORED],
      ['channel_binding=require', IGNORED],
    ]);
    vi.stubEnv('PGSSLMODE', 'required');
    onTestFinished(() => vi.unstubAllEnvs());
    await expectOutcomes(url, [
      ['', IGNORED],
      ['sslmode=disable', CLEAR],
    ]);
  });

  test.runIf(['postgres', 'mariadb'].includes(serverName))(
    'a server without TLS is refused, unless the URL allows that',
    async () => {
      const { address } = await database('');
      const lacking = /does not support (?:SSL|secure)|would ignore it/;
      await expectOutcomes(address, [
        ['ssl=true', lacking],
        ['sslmode=verify-full', lacking],
        ['ssl-mode=REQUIRED', lacking],
        ['ssl-mode=PREFERRED', CLEAR],
      ]);
    },
  );
});
