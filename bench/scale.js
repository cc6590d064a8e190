import { inChild, median, printTable } from './lib/measure.js';

function measure(...args) {
  const runs = Array.from({ length: 5 }, () => inChild('large.js', ...args));
  const of = (key) => median(runs.map((run) => run[key]));
  return { ...runs[0], milliseconds: of('milliseconds'), grown: of('grown'), peak: of('peak') };
}

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(0)} MB`;

printTable(
  'A tree of one node per row, in a layout',
  ['nodes', 'different scripts', 'time', 'per node', 'heap growth', 'per node'],
  [10_000, 100_000].map((count) => {
    const { scripts, milliseconds, grown } = measure('renderables', 'scripts', count);
    const perNode = `${((milliseconds * 1000) / count).toFixed(1)} µs`;
    return [
      count,
      scripts,
      `${milliseconds.toFixed(0)} ms`,
      perNode,
      megabytes(grown),
      `${(grown / count).toFixed(0)} B`,
    ];
  }),
);

const large = {
  handlebars: measure('handlebars', 'table', 100_000),
  renderables: measure('renderables', 'table', 100_000),
  'renderables, as a tree': measure('renderables', 'tree', 100_000),
};
if (new Set(Object.values(large).map(({ hash }) => hash)).size > 1)
  throw new Error('The HTML differs.');
printTable(
  '100,000 rows, each engine in a process of its own',
  ['', 'time', 'peak memory of the process'],
  Object.entries(large).map(([name, { milliseconds, peak }]) => [
    name,
    `${milliseconds.toFixed(0)} ms`,
    megabytes(peak),
  ]),
);
