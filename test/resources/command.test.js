import { spawn, spawnSync } from 'node:child_process';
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
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => child.kill());
  const [printed] = await once(child.stdout, 'data');
  const urls = `${printed}`.match(/http\S+/g);
  expect(urls).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/)]);
  const send = (path, init) => fetch(new URL(path, urls[0]), { redirect: 'manual', ...init });
  const headers = { cookie: (await send('')).headers.get('set-cookie').split(';')[0] };
  const rename = () =>
    send('/artist/1/edit', { method: 'POST', headers, body: new URLSearchParams({ name: 'New' }) });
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
