import { createHash } from 'node:crypto';
import { makeRows } from './data.js';

const [name, workload, count] = process.argv.slice(2);
const module = await import(`../engines/${name}.js`);
const rows = makeRows(Number(count));

/** The table as a tree with a different script for every twenty rows, in a layout that prints them. */
function withScripts(input) {
  const root = module.Table(input);
  for (const [i, row] of root.children.entries())
    row.scripts = [`/row-${i % (input.length / 20)}.js`];
  return module.engine.render(root, { layout: 'page' });
}

const render = workload === 'scripts' ? withScripts : module[workload];
for (let i = 0; i < 20; i++) await render(rows.slice(0, 200));
globalThis.gc();
const before = process.memoryUsage().heapUsed;
const start = performance.now();
const html = await render(rows);
const grown = process.memoryUsage().heapUsed - before;
const bytes = Buffer.from(html);
const milliseconds = performance.now() - start;
const peak = process.resourceUsage().maxRSS * 1024;
const hash = createHash('sha256').update(bytes).digest('hex');
console.log(
  JSON.stringify({ milliseconds, grown, peak, hash, scripts: html.split('<script').length - 1 }),
);
