// The admin on a table of a million rows. DATABASES=sqlite,postgres,mariadb,mysql chooses the databases.
import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { connect, createDatabase, startServer } from '../test/support/database-servers.js';
import { median, printTable } from './lib/measure.js';
import { fill, openAdmin, ROWS } from './lib/sales.js';

const PAGES = [
  '/sale',
  '/sale?page=200',
  '/sale?sort=-total',
  '/sale?q=note+77',
  '/sale?customer_id=5',
  '/sale?sold.from=2026-03-01',
  '/sale/500000',
  '/sale/500000/edit',
  '/refund/1/edit',
  '/shop/1',
  '/shop/1/edit',
];
const WARM_UP_MS = 1500;
const ROUNDS = 15;

/** The time during which any query was running. */
function covered(spans) {
  let [total, reached] = [0, 0];
  for (const [start, end] of spans.toSorted(([a], [b]) => a - b)) {
    total += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return total;
}

async function measurePages(address) {
  let spans = [];
  const log = ({ queryDurationMillis: took }) =>
    spans.push([performance.now() - took, performance.now()]);
  const db = connect(address, { log });
  const get = await openAdmin(db);
  async function visit(path) {
    spans = [];
    const start = performance.now();
    const { byteLength } = await (await get(path)).arrayBuffer();
    const [all, querying] = [performance.now() - start, covered(spans)];
    return { querying, rest: all - querying, queries: spans.length, byteLength };
  }
  const lines = [];
  for (const path of PAGES) {
    for (const start = performance.now(); performance.now() - start < WARM_UP_MS; )
      await visit(path);
    const runs = [];
    while (runs.length < ROUNDS) runs.push(await visit(path));
    const of = (key) => median(runs.map((run) => run[key]));
    lines.push([
      `\`${path}\``,
      of('queries'),
      `${of('querying').toFixed(1)} ms`,
      `${of('rest').toFixed(1)} ms`,
      `${(of('byteLength') / 1000).toFixed(0)} kB`,
    ]);
  }
  await db.destroy();
  return lines;
}

function exportCsv(address, path, flags) {
  const args = [...flags, join(import.meta.dirname, 'lib/sales-csv.js'), address, path];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const result = JSON.parse(stdout);
  if (result.lines !== ROWS + 1) throw new Error(`${path} has ${result.lines} lines.`);
  return result;
}

function measureCsv(address, path) {
  // With room to spare, V8 lets garbage pile up. Under a limit, the export fails if it needs more.
  const runs = [[], ['--max-old-space-size=48']].map((flags) => exportCsv(address, path, flags));
  return [
    `\`${path}\``,
    `${(runs[0].bytes / 1e6).toFixed(0)} MB`,
    ...runs.map(({ seconds, heap }) => `${seconds.toFixed(1)} s, ${(heap / 1e6).toFixed(0)} MB`),
  ];
}

for (const dialect of (process.env.DATABASES ?? 'sqlite').split(',')) {
  const server = dialect === 'sqlite' ? undefined : await startServer(dialect);
  const dir = fs.mkdtempSync(join(tmpdir(), 'renderables-'));
  try {
    const address = server ? await createDatabase(server) : join(dir, 'sales.sqlite');
    await fill(address, dialect === 'mysql' ? 'mariadb' : dialect);
    printTable(
      `A million rows in ${dialect}`,
      ['page', 'queries', 'in them', 'beyond them', 'size'],
      await measurePages(address),
    );
    const files = ['/sale/-/csv', '/sale/-/csv?sort=-total'].map((path) =>
      measureCsv(address, path),
    );
    printTable(
      'Their CSV, in a process of its own',
      ['', 'size', 'time and largest heap', 'the same under a limit'],
      files,
    );
  } finally {
    await server?.remove();
    await fs.remove(dir);
  }
}
