import { makeRows, monitor } from './lib/data.js';
import { assertSameHtml, inChild, median, printTable, race } from './lib/measure.js';

const names = ['renderables', 'handlebars', 'eta', 'pug', 'nunjucks', 'react', 'by-hand'];
const engines = Object.fromEntries(
  await Promise.all(names.map(async (name) => [name, await import(`./engines/${name}.js`)])),
);
const contenders = (workload, input) =>
  Object.fromEntries(names.map((name) => [name, () => engines[name][workload](input)]));

/** Joins finished pieces of the same HTML: the cost of a string that long, whoever makes it. */
function floor(rows) {
  const pieces = Buffer.from(engines['by-hand'].table(rows))
    .toString()
    .match(/.{1,16000}/gs);
  return () => pieces.reduce((html, piece) => html + piece);
}

const tables = (rows) => ({
  ...contenders('table', rows),
  'renderables, as a tree': () => engines.renderables.tree(rows),
  'eta, without a partial': () => engines.eta.inlined(rows),
  'by-hand, joining finished pieces': floor(rows),
});

function coldStarts() {
  const rounds = Array.from({ length: 7 }, () =>
    Object.fromEntries(names.map((name) => [name, inChild('cold-start.js', name)])),
  );
  assertSameHtml(Object.fromEntries(names.map((name) => [name, rounds[0][name].html])));
  return Object.fromEntries(
    names.map((name) => [name, median(rounds.map((round) => round[name].microseconds))]),
  );
}

const results = {
  '200 rows': await race(tables(makeRows(200))),
  '2,000 rows': await race(tables(makeRows(2000))),
  MonitorView: await race(contenders('page', monitor)),
  fragment: await race(contenders('fragment', makeRows(1)[0])),
  'cold start': coldStarts(),
};

const time = (us) => (us >= 1000 ? `${(us / 1000).toPrecision(3)} ms` : `${us.toPrecision(3)} µs`);
const cell = (times, name) =>
  times[name] ? `${time(times[name])} (${(times.handlebars / times[name]).toFixed(2)}×)` : '';
printTable(
  'Time per render, and speed relative to Handlebars',
  ['', ...Object.keys(results)],
  Object.keys(results['200 rows'])
    .sort((a, b) => names.indexOf(a.split(',')[0]) - names.indexOf(b.split(',')[0]))
    .map((name) => [name, ...Object.values(results).map((times) => cell(times, name))]),
);
