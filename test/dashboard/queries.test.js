import { expect, test } from 'vitest';
import { grow } from '../../bench/lib/estate.js';
import { createApp } from '../../examples/dashboard/app.ts';
import { seed } from '../../examples/dashboard/seed.ts';
import { Database } from '../../examples/dashboard/store/database.ts';
import { saveMonitor } from '../../examples/dashboard/store/monitors.ts';
import { PAGES } from '../support/dashboard.js';

test('no page makes more queries for more rows', async () => {
  const db = new Database(':memory:', seed);
  const app = createApp(db);
  async function counts() {
    const found = {};
    for (const path of [...PAGES, '/issues.csv', '/monitors.csv']) {
      const before = db.queries;
      await (await app.request(path)).text();
      found[path] = db.queries - before;
    }
    return found;
  }
  const few = await counts();
  grow(db, 100);
  // The issues now fill a second batch of the download.
  expect(await counts()).toEqual({ ...few, '/issues.csv': few['/issues.csv'] + 3 });
  expect(Math.max(...Object.values(few))).toBeLessThan(10);
});

test('a save that fails halfway leaves nothing', () => {
  const db = new Database(':memory:');
  const input = { name: 'Half', probe: { type: 'http' }, triggers: [], labels: [{ id: 99 }] };
  expect(() => saveMonitor(db, input)).toThrow('FOREIGN KEY');
  expect(db.number('SELECT count(*) FROM monitors')).toBe(0);
});
