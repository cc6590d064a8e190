import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../support/database-servers.js';
import { adminOn, SHOP } from '../support/resources.js';

const more = (count, row) => Array.from({ length: count }, (_, index) => `(${row(index)})`).join();

test('a page takes as many queries for many rows as for few', async () => {
  const { get, run, queries } = await adminOn(SHOP, {
    resources: { album: { inline: ['track', 'album_tag'] }, track: {}, artist: {} },
  });
  async function counts() {
    const found = [];
    for (const path of ['/album', '/track?q=o&sort=album_id', '/album/1', '/album/1/edit']) {
      queries.length = 0;
      expect((await get(path)).status).toBe(200);
      found.push(queries.length);
    }
    return found;
  }
  const few = await counts();
  await run(`insert into artist (name) values ${more(60, (n) => `'Artist ${n}'`)}`);
  await run(
    `insert into album (title, artist_id) values ${more(60, (n) => `'No ${n}', ${n + 1}`)}`,
  );
  await run(
    `insert into track (name, album_id) values ${more(120, (n) => `'No ${n}', ${n % 2 ? 1 : n / 2 + 1}`)}`,
  );
  expect(Math.min(...few)).toBeGreaterThan(0);
  expect(await counts()).toEqual(few);
});

test('a list does not wait for a count that does not come', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const { get } = await adminOn(
    `create table one (id ID, n integer);\ninsert into one (n) values ${more(60, (n) => n)};`,
    ({ address }) => {
      // Kysely hands over a result only once it is logged.
      const db = connect(address, { log: ({ query }) => /^select count/.test(query.sql) && held });
      onTestFinished(() => db.destroy());
      return { db };
    },
  );
  const page = await get('/one');
  release();
  expect(page.text).toContain('1–25 of 25+');
  expect(page.links).toContain('/admin/one?page=2');
});
