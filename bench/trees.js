// Real pages, all in one process, so that the engine meets Renderables of many shapes.
import { printTable, race } from './lib/measure.js';
import { inLayout, loaded, makeProducts, plain, spread } from './pages/cards.js';
import { makeOrders, table } from './pages/table.js';

const pages = {
  '`DataTable`, 100 × 7': await table(makeOrders(100)),
  '100 cards': plain(makeProducts(100)),
  '100 cards, spread': spread(makeProducts(100)),
  '100 cards, async': loaded(makeProducts(100)),
  '3 cards in a layout': inLayout(makeProducts(3)),
  '`DataTable`, 1,000 × 7': await table(makeOrders(1000)),
  '1,000 cards': plain(makeProducts(1000)),
  '1,000 cards, async': loaded(makeProducts(1000)),
};

for (let round = 0; round < 20; round++)
  for (const { renderables } of Object.values(pages)) await renderables();

const time = (us) => (us >= 1000 ? `${(us / 1000).toPrecision(3)} ms` : `${us.toPrecision(3)} µs`);
const rows = [];
for (const [page, contenders] of Object.entries(pages)) {
  const times = await race(contenders, 15);
  const ratios = Object.values(times).map((us) => `${(times.handlebars / us).toFixed(2)}×`);
  rows.push([page, time(times.renderables), ...ratios]);
}
printTable(
  `Real pages on Node ${process.versions.node}: our time, and each engine's speed relative to Handlebars`,
  ['page', 'time', ...Object.keys(Object.values(pages)[0])],
  rows,
);
