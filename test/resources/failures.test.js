import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/database-servers.js';
import {
  adminOn,
  auth,
  dialect,
  SHOP,
  serverName,
  survivesLostConnections,
} from '../support/resources.js';

const STATE = 'select title, name from album join track on album_id = album.id order by track.id';

test.runIf(survivesLostConnections)(
  'a database that goes away gives a 503 with the input, and comes back',
  async () => {
    const server = serverName && (await startServer(serverName));
    onTestFinished(() => server?.remove());
    const { get, submit, as, address, rows, logged } = await adminOn(
      SHOP,
      ({ db }) => ({
        resources: { album: { inline: ['track', 'album_tag'] } },
        auth: {
          ...auth,
          user: (request) =>
            auth.user(request) === 'stored'
              ? db.selectFrom('artist').selectAll().executeTakeFirst()
              : 'ann',
        },
      }),
      { server },
    );
    const other = server ? undefined : new Database(address);
    const [form, blank] = [await get('/album/1/edit'), await get('/album/new')];
    await (server ? server.stop() : other.exec('begin exclusive'));

    for (const path of ['/album', '/album/1', '/album/1/edit', '/album/-/csv']) {
      const page = await get(path);
      expect([page.status, page.text]).toEqual([
        503,
        expect.stringContaining('The database is not answering.'),
      ]);
    }
    const page = await submit(form, { title: 'Typed', 'track.1.name': 'Dos' });
    expect([page.status, page.fields.get('title'), page.fields.get('track.1.name')]).toEqual([
      503,
      'Typed',
      'Dos',
    ]);
    expect((await submit(blank, { title: 'Fresh' })).fields.get('title')).toBe('Fresh');
    const unknown = await as('stored').submit(form, { title: 'Typed' });
    expect([unknown.status, unknown.text]).toEqual([503, expect.stringContaining('title Typed')]);
    expect(logged.splice(0)).toHaveLength(7);

    await (server ? server.start() : other.exec('rollback'));
    expect((await submit(page)).status).toBe(303);
    expect(await rows(STATE)).toEqual([
      ['Typed', 'One'],
      ['Typed', 'Dos'],
      ['100% Noon', 'Three'],
    ]);
    expect(await rows('select count(*) from album_tag')).toEqual([['2']]);
  },
);

test('a server that is killed in the middle of a save leaves nothing behind', async () => {
  const { address, rows, edit } = await adminOn(SHOP);
  const before = await rows(STATE);
  const child = spawn(process.execPath, [join(import.meta.dirname, 'dying-server.js'), address], {
    stdio: 'inherit',
  });
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
  expect(await rows(STATE)).toEqual(before);
  expect((await edit('/album/1/edit', { title: 'After' })).status).toBe(303);
});

test.runIf(dialect === 'sqlite')('a save that meets another writer can be sent again', async () => {
  const { edit, submit, address, logged } = await adminOn(SHOP);
  const other = new Database(address);
  other.exec('begin immediate');
  const page = await edit('/album/1/edit', { title: 'Typed' });
  expect([page.status, logged.pop().code]).toEqual([503, 'SQLITE_BUSY']);
  other.exec('rollback');
  expect((await submit(page)).status).toBe(303);
  expect(other.prepare('select title from album where id = 1').get().title).toBe('Typed');
});
