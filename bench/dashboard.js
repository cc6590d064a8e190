import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { createJiti } from 'jiti';
import { grow, INDEX_PAGES } from './lib/estate.js';
import { median, printTable } from './lib/measure.js';

// The server is not a part of the package's exports, so it is loaded from its source.
const jiti = createJiti(import.meta.url);
const { createApp } = await jiti.import('../examples/dashboard/app.ts');
const { seed } = await jiti.import('../examples/dashboard/seed.ts');
const { Database } = await jiti.import('../examples/dashboard/store/database.ts');

const dir = fs.mkdtempSync(join(tmpdir(), 'renderables-bench-'));
const sites = [100, 1000].map((monitors) => {
  const db = new Database(join(dir, `${monitors}.sqlite`), seed);
  grow(db, monitors);
  return { db, app: createApp(db) };
});

async function visit({ db, app }, path) {
  const [start, before] = [performance.now(), db.queries];
  const response = await app.request(path);
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`${path} answered ${response.status}.`);
  return { milliseconds: performance.now() - start, queries: db.queries - before };
}

const rows = [];
for (const path of INDEX_PAGES) {
  const runs = sites.map(() => []);
  for (let round = 0; round < 300; round++) {
    for (const [index, site] of sites.entries()) runs[index].push(await visit(site, path));
  }
  const [small, large] = runs.map((all) =>
    median(all.slice(100).map(({ milliseconds }) => milliseconds)),
  );
  const queries = runs.map(([first]) => first.queries).join(', ');
  rows.push([
    `\`${path}\``,
    `${small.toFixed(2)} ms`,
    `${large.toFixed(2)} ms`,
    `${(large / small).toFixed(1)}×`,
    queries,
  ]);
}
printTable(
  "The dashboard's index pages",
  ['page', '100 monitors, 10,000 subprobes', '1,000 and 100,000', 'ratio', 'queries'],
  rows,
);
fs.removeSync(dir);
