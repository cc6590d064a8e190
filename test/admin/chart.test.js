import { Chart } from 'renderables/admin';
import { expect, test } from 'vitest';
import { nodesOf } from '../support/dom.js';
import { renderKit, textsOf } from '../support/tables.js';

const draw = (chart, locals) => renderKit(Chart({ label: 'L', ...chart }), locals);
const pointsOf = (values) =>
  Object.entries(values).map(([category, value]) => ({ category, value }));
const barsIn = (html) =>
  nodesOf(html)
    .filter(({ nodeName }) => nodeName === 'rect')
    .map(({ attrs }) =>
      Object.fromEntries(attrs.map(({ name, value }) => [name, Number.parseFloat(value)])),
    );

test('bars start at zero, and hang below it', async () => {
  expect(
    barsIn(await draw({ points: pointsOf({ a: '30.0', b: 20n, c: -10, d: null }) })),
  ).toMatchObject([
    { y: 0, height: 75 },
    { y: 25, height: 50 },
    { y: 75, height: 25 },
  ]);
});

test('series share their categories, and their bars stand side by side', async () => {
  const series = [
    { label: '2025', points: pointsOf({ a: 1, b: 2 }) },
    { label: '2026', points: pointsOf({ c: 3, a: 4 }) },
  ];
  const html = await draw({ series });
  expect(textsOf(html, 'text').slice(-3)).toEqual(['a', 'b', 'c']);
  const [a25, b25, a26] = barsIn(html);
  expect(a25.x + a25.width).toBeCloseTo(a26.x, 1);
  expect(a26.x + a26.width).toBeLessThan(b25.x);
  expect((await draw({ series, type: 'line' })).match(/<path/g)).toHaveLength(2);
});

test('long names lie beside their bars, with each value in the format', async () => {
  const name = 'Alternative & <Punk> and more';
  const points = [1234.5, 10].map((value) => ({ category: name, value }));
  const format = { style: 'currency', currency: 'EUR' };
  const html = await draw({ points, format }, { locale: 'de' });
  expect(textsOf(html, 'dt')).toEqual([name, name]);
  expect(textsOf(html, 'dd')).toEqual(['1.234,50\u00a0€', '10,00\u00a0€']);
});

test('a day is the same day in every zone', async () => {
  const points = [{ time: '2026-03-01', value: 1 }];
  expect(await draw({ points, type: 'bar' }, { timeZone: 'America/Lima' })).toContain(
    'Mar 1, 2026',
  );
});

test('zeros, nothing and very many points are drawn, and mixed points refused', async () => {
  expect(barsIn(await draw({ points: pointsOf({ a: 0 }) }))).toMatchObject([{ y: 100, height: 0 }]);
  expect(await draw({ series: [] })).toContain('nothing to draw');
  const many = Array.from({ length: 200_000 }, (_, value) => ({ category: value, value }));
  expect(barsIn(await draw({ points: many })).length).toBeLessThan(1000);
  const mixed = [{ time: 1, value: 1 }, ...pointsOf({ a: 1 })];
  await expect(draw({ points: mixed })).rejects.toThrow('mixes points');
});
