import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fs from 'fs-extra';
import { describe, expect, onTestFinished, test } from 'vitest';
import { app } from '../support/app.js';
import { bin, cli, folder, projectDir } from '../support/index.js';
import { database, dialect, SHOP } from '../support/resources.js';

async function serve(...args) {
  const child = spawn(process.execPath, [bin, 'admin', ...args, '--port', '0'], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  onTestFinished(() => child.kill());
  const [printed] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
  const urls = `${printed}`.match(/http\S+/g);
  expect(urls, log).toEqual([
    expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/),
  ]);
  const send = (path, init) => fetch(new URL(path, urls[0]), { redirect: 'manual', ...init });
  const headers = { cookie: (await send('')).headers.get('set-cookie').split(';')[0] };
  const rename = (name = 'New') =>
    send('/artist/1/edit', { method: 'POST', headers, body: new URLSearchParams({ name }) });
  return { send, headers, rename };
}

test('it serves nothing without its token, and changes nothing without --write', async () => {
  const { address, rows } = await database(SHOP);
  const { send, headers, rename } = await serve(address);
  const html = await (await send('/artist', { headers })).text();
  expect(html).toContain('Zora');
  expect(html).not.toMatch(/\/edit|\/new|Delete/);
  for (const path of [
    '/',
    '/artist',
    '/artist/-/csv',
    '/?token=wrong',
    /\/-\/assets[^"]+/.exec(html)[0],
  ])
    expect((await send(path, { headers: { cookie: `${headers.cookie}x` } })).status, path).toBe(
      403,
    );
  expect((await rename()).status).toBe(403);
  expect(await rows('select name from artist where id = 1')).toEqual([['Zora']]);

  expect((await (await serve(address, '--write')).rename()).status).toBe(303);
  expect(await rows('select name from artist where id = 1')).toEqual([['New']]);
});

describe.runIf(dialect === 'sqlite').each(['delete', 'wal'])(
  'a file with the journal %s',
  (mode) => {
    // In a process of its own, since libsql would keep the file open in this one.
    function sqlite(path, script) {
      const code = `const database = new (require('libsql'))(process.argv[1]);
      database.exec(process.argv[2]);
      console.log(database.prepare('select group_concat(name) as names from artist').get().names);`;
      const options = { cwd: projectDir, encoding: 'utf8' };
      return execFileSync(process.execPath, ['-e', code, path, script], options).trim();
    }
    const make = (path, names) =>
      sqlite(
        path,
        `pragma journal_mode = ${mode}; create table artist (id integer primary key, name text);
       insert into artist (name) values ${names}; pragma wal_checkpoint(truncate)`,
      );

    test.each([
      ['deleted and made again', (path) => [fs.removeSync(path), make(path, "('Ida'), ('Jo')")]],
      ['replaced by a rename', (path, other) => fs.renameSync(other, path)],
    ])('is opened again when it has been %s', async (_how, replace) => {
      const dir = folder();
      const [path, other] = [join(dir, 'a.sqlite'), join(folder(), 'b.sqlite')];
      make(path, "('Zora'), ('Milo')");
      make(other, "('Ida'), ('Jo')");
      const { send, headers, rename } = await serve(path, '--write');
      expect((await rename('Old')).status).toBe(303);
      await expect.poll(() => fs.readdirSync(dir), { timeout: 30_000 }).toEqual(['a.sqlite']);
      replace(path, other);
      expect(await (await send('/artist/2', { headers })).text()).toContain('Jo');
      expect((await rename()).status).toBe(303);
      expect(sqlite(path, '')).toBe('New,Jo');
    });

    test('that is gone gives a 503, and is not made', async () => {
      const path = join(folder(), 'a.sqlite');
      make(path, "('Zora')");
      const { rename } = await serve(path, '--write');
      fs.removeSync(path);
      expect([(await rename()).status, fs.existsSync(path)]).toEqual([503, false]);
    });
  },
);

describe.runIf(dialect === 'sqlite')('what it cannot open', () => {
  test.each([
    [['missing.db', '--write'], 'There is no file "missing.db".'],
    [['notes.txt'], '"notes.txt" is not a SQLite database.'],
    [['.'], 'cannot be read (EISDIR)'],
    [['redis://localhost'], 'not redis://'],
    [['mysql://localhost'], 'must name a database'],
    [[], 'Give one database'],
  ])('%j', (args, message) => {
    const dir = folder({ 'notes.txt': 'These are only some notes.' });
    expect(cli(dir, ['admin', ...args])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(fs.readdirSync(dir)).toEqual(['notes.txt']);
  });

  test('a missing driver gets the install command', () => {
    const dir = folder({ 'empty.db': '' });
    for (const name of ['dist', 'package.json'])
      fs.copySync(join(projectDir, name), join(dir, name));
    for (const name of [
      ...Object.keys(fs.readJsonSync(join(dir, 'package.json')).dependencies),
      'kysely',
    ])
      fs.ensureSymlinkSync(join(projectDir, 'node_modules', name), join(dir, 'node_modules', name));
    for (const [address, driver] of [
      ['empty.db', 'libsql'],
      ['postgres://localhost/a', 'pg'],
      ['mysql://localhost/a', 'mysql2'],
    ])
      expect(
        `${spawnSync(process.execPath, ['dist/bin.js', 'admin', address], { cwd: dir, env: { ...process.env, NODE_OPTIONS: '' } }).stderr}`,
      ).toContain(`Run: npm install ${driver}\n`);
  });
});

test.runIf(dialect === 'sqlite')('a build of its engine gives the same pages', async () => {
  const { address } = await database(SHOP);
  const support = pathToFileURL(join(projectDir, 'test/support/database-servers.js'));
  const dir = app({
    'admin.js': `import { createAdmin } from 'renderables/resources';
      import { connect } from '${support}';
      export const adminWith = (engine) => createAdmin({
        db: connect(${JSON.stringify(address)}), engine, auth: { user: () => 'ann', loginUrl: '/' },
        resources: { album: { inline: ['track', 'album_tag'] } } });`,
    'renderables.config.js': `import { adminWith } from './admin.js';
      export default { engine: (await adminWith()).engine };`,
  });
  expect(cli(dir, ['build', '--out', 'views.js'])).toMatchObject({ status: 0 });
  const { adminWith } = await import(join(dir, 'admin.js'));
  const { default: compiled } = await import(join(dir, 'views.js'));
  const admins = [await adminWith(), await adminWith({ compiled })];
  for (const path of ['', 'album', 'album/1', 'album/1/edit', 'album/1/delete', 'nothing']) {
    const pages = admins.map(async ({ fetch }) =>
      (await fetch(new Request(`http://localhost/${path}`))).text(),
    );
    expect(await pages[1]).toBe(await pages[0]);
  }
});
