import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { failure, never } from '../support/index.js';
import { applyStream } from '../support/stream.js';

function setUp() {
  const logged = [];
  const engine = createEngine({
    layout: 'page',
    logger: { error: (error) => logged.push(error.code) },
    templates: {
      page: '{{@title}}{{#each @breadcrumbs}}{{text}}{{/each}}{{slot "s"}}|{{@body}}',
      v: '{{v}}',
      fill: '{{#fill "s"}}fill{{/fill}}',
      list: '{{render _Array}}',
    },
  });
  return { engine, logged, all: (root) => new Response(engine.stream(root)).text() };
}

const list = (children, more) => ({ template: 'list', aggregate: 'array', children, ...more });
const slow = (more) => ({
  template: 'v',
  data: () => sleep(10, { v: 'done' }),
  placeholder: { template: 'v' },
  ...more,
});

test.each([
  [{ template: 'fill', title: 'Loading', breadcrumbs: [{ text: 'Loading' }], id: 'spinner' }, []],
  [{ template: 'v', data: never }, []],
  [{ template: 'v', data: () => JSON.parse('{') }, ['LOADER_FAILED', 'LOADER_FAILED']],
  [slow(), []],
])('a placeholder leaves no trace in the finished page (%#)', async (placeholder, codes) => {
  const { all, logged } = setUp();
  const root = list([slow({ placeholder }), slow({ placeholder })]);
  expect(applyStream(await all(root)).html).toBe('|donedone');
  expect(logged).toEqual(codes);
});

test('a placeholder that hangs does not hold the shell', async () => {
  const { engine, logged } = setUp();
  const root = list([slow({ data: never, placeholder: { template: 'v', data: never } })]);
  const reader = engine.stream(root).pipeThrough(new TextDecoderStream()).getReader();
  expect((await reader.read()).value).toMatch(/^\|<!--renderables:1--><!--\/renderables:1-->/);
  expect(logged).toEqual(['TIMEOUT']);
  await reader.cancel();
});

const row = { name: 'Row', template: 'v', id: 'row' };

test.each([
  ['the shell', [row, slow({ children: [row] })]],
  ['another late part', [slow({ children: [row] }), slow({ children: [row] })]],
  ['another streamed node', [slow({ id: 'row' }), slow({ id: 'row' })]],
  [
    'the shell, from inside a boundary',
    [row, list([slow({ children: [row] })], { fallback: { template: 'v' } })],
  ],
])('a late part may not repeat an id of %s', async (_, children) => {
  const { all, engine } = setUp();
  expect((await failure(engine.render(list(children)))).code).toBe('DUPLICATE_ID');
  expect((await failure(all(list(children)))).code).toBe('DUPLICATE_ID');
});
