// Each case renders something that could end or hang the process. It gives the HTML or the error's code.
import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { toListener } from 'renderables/http';

const templates = {
  v: '{{v}}',
  list: '{{render _Array}}',
  twice: '{{render C}}{{render C}}',
  slot: '{{slot "x"}}{{@body}}',
  ownSlot: '{{#fill "x"}}{{#slot "x"}}{{/slot}}{{/fill}}',
  refill: '{{#fill "x"}}{{> refill}}{{> refill}}{{/fill}}',
  blocks: `${'{{#pass}}'.repeat(10)}{{text}}{{> blocks}}${'{{/pass}}'.repeat(10)}`,
  again: '{{#again}}{{text}}{{/again}}',
  doubles: 'text{{#with next}}{{> doubles}}{{> doubles}}{{/with}}',
  silent: '{{#with next}}{{> silent}}{{> silent}}{{/with}}',
  loops: '{{#each l}}{{#each ../l}}{{#each @root.l}}some text here{{/each}}{{/each}}{{/each}}',
  log: '{{log "a"}}ok',
};
const helpers = {
  pass(options) {
    return options.fn(this);
  },
  again: function again(options) {
    return options.fn({ ...this, text: '<a long text to escape>' }) + again.call(this, options);
  },
};
const engineWith = (options) =>
  createEngine({ templates, helpers, logger: { error() {} }, ...options });
const engine = engineWith();

const text = (v) => ({ template: 'v', data: { v } });
const list = (children, more) => ({ template: 'list', aggregate: 'array', children, ...more });
const down = () => Promise.reject(new Error('down'));
const doomed = () => ({ template: 'v', data: down() });
const slowly = () => sleep(10, {});
const nested = (depth) => (depth === 0 ? undefined : { next: nested(depth - 1) });
const data = { text: '<a long text to escape>' };
const streamed = (root) => new Response(engine.stream(root)).text();

let keys = 0;
const endless = (more, give = (nodes) => nodes) => {
  const N = () => list(() => give([N(), N()]), more());
  return N();
};
const wide = (depth, more) =>
  depth === 0 ? text('a') : list(() => [wide(depth - 1, more), wide(depth - 1, more)], more);
const fallback = () => ({ fallback: text('') });
const cache = () => ({ cache: { key: `${keys++}`, ttl: 1000 } });
const twice = (depth) =>
  depth === 0
    ? { name: 'C', ...text('a') }
    : { name: 'C', template: 'twice', children: [twice(depth - 1)] };

const loggers = { throws: () => JSON.parse('{'), rejects: down };
const withLoggers = (name, expected, use) =>
  Object.entries(loggers).map(([how, fail]) => [
    `a logger that ${how}, for ${name}`,
    expected,
    () => use({ error: fail, warn: fail, info: fail }),
  ]);

export const cases = [
  [
    'a fill that prints its own slot',
    'CYCLE',
    () => engine.render({ template: 'ownSlot', layout: 'slot' }),
  ],
  [
    'fills that fill for ever',
    'MAX_DEPTH',
    () => engine.render({ template: 'refill', layout: 'slot' }),
  ],
  ['a partial in ten blocks of itself', 'MAX_DEPTH', () => engine.renderTemplate('blocks', data)],
  [
    'partials with no limit on depth',
    'MAX_DEPTH',
    () => engineWith({ maxDepth: 1e9 }).renderTemplate('blocks', data),
  ],
  [
    'nodes with no limit on depth',
    'MAX_DEPTH',
    () => engineWith({ maxDepth: 1e9 }).render(endless(() => ({}))),
  ],
  ['a helper that never ends', 'TEMPLATE_FAILED', () => engine.renderTemplate('again', data)],
  ['endless fallbacks', 'MAX_DEPTH', () => engine.render(endless(fallback))],
  [
    'endless async fallbacks',
    'MAX_DEPTH',
    () => engine.render(endless(fallback, async (nodes) => nodes)),
  ],
  ['endless caches', 'MAX_DEPTH', () => engine.render(endless(cache))],
  [
    'endless caches with fallbacks',
    'MAX_DEPTH',
    () => engine.render(endless(() => ({ ...cache(), ...fallback() }))),
  ],
  [
    'endless placeholders',
    'MAX_DEPTH',
    () =>
      streamed(
        endless(
          () => ({ ...fallback(), placeholder: text('') }),
          async (nodes) => nodes,
        ),
      ),
  ],
  [
    'a search through an endless tree',
    'MAX_DEPTH',
    () => engine.renderFragment(endless(fallback), { id: 'a' }),
  ],
  ['2 ** 40 nodes', 'MAX_DEPTH', () => engine.render(wide(40))],
  [
    '2 ** 40 nodes with fallbacks',
    'MAX_DEPTH',
    () => engineWith({ maxNodes: 20_000 }).render(wide(40, fallback())),
  ],
  ['a child printed 2 ** 40 times', 'MAX_DEPTH', () => engine.render(twice(40))],
  [
    'a partial printed 2 ** 40 times',
    'MAX_DEPTH',
    () => engine.renderTemplate('doubles', nested(40)),
  ],
  ['the same with no text', 'MAX_DEPTH', () => engine.renderTemplate('silent', nested(40))],
  [
    'a loop over a generator that never ends',
    'MAX_DEPTH',
    () => {
      const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
      return engine.renderTemplate('loops', { l: endless });
    },
  ],
  [
    'a loop over an async generator',
    'PROMISE_IN_TEMPLATE',
    () => engine.renderTemplate('loops', { l: (async function* () {})() }),
  ],
  [
    'loops that print too much',
    'MAX_DEPTH',
    () => engine.renderTemplate('loops', { l: Array(2000).fill(1) }),
  ],

  [
    'data that rejects while its parent loads',
    'LOADER_FAILED',
    () => engine.render(list([list([doomed()])], { data: slowly })),
  ],
  [
    'the same with a fallback',
    'sorry',
    () => engine.render(list([{ ...doomed(), fallback: text('sorry') }], { data: slowly })),
  ],
  [
    'data that rejects after a sibling threw',
    'INVALID_RENDERABLE',
    () => engine.render(list([{ data: 1 }, list([doomed()])])),
  ],
  [
    'data that rejects below a cache',
    'LOADER_FAILED',
    () => engine.render(list([doomed()], cache())),
  ],
  [
    'data that rejects in a fallback that is not needed',
    'a',
    () => engine.render({ ...text('a'), fallback: doomed() }),
  ],
  [
    'data that rejects beside a fragment',
    'a',
    async () =>
      (await engine.renderFragment(list([doomed(), { ...text('a'), id: 'a' }]), { id: 'a' })).html,
  ],
  [
    'data that rejects in a cancelled render',
    'ABORTED',
    () => engine.render(list([doomed()]), { signal: AbortSignal.abort() }),
  ],
  [
    'data that rejects in children that come too late',
    'a',
    () =>
      engine.render(
        list(() => sleep(10).then(() => [doomed()]), { timeout: 1, fallback: text('a') }),
      ),
  ],
  [
    'factories that were not awaited',
    'INVALID_RENDERABLE',
    () => engine.render(list([down(), down()])),
  ],
  [
    'the same below a loader',
    'INVALID_RENDERABLE',
    () => engine.render(list([down()], { data: slowly })),
  ],
  ['the same as the root', 'INVALID_RENDERABLE', () => engine.render(down())],
  ['the same as a layout', 'INVALID_OPTION', () => engine.render(text('a'), { layout: down() })],
  [
    'a loader that throws what cannot be read',
    'LOADER_FAILED',
    () => engine.render({ data: () => Promise.reject({ message: Object.create(null) }) }),
  ],

  ...withLoggers('a fallback', 'a', (logger) =>
    engineWith({ logger }).render({ data: down, fallback: text('a') }),
  ),
  ...withLoggers('a template', 'ok', (logger) => engineWith({ logger }).renderTemplate('log')),
  ...withLoggers('a store', 'a', async (logger) => {
    const own = engineWith({ logger, cacheStore: { get: down, set: down } });
    await own.invalidate('t');
    return own.render({ ...text('a'), ...cache() });
  }),
  ...withLoggers('a broken stream', 'LOADER_FAILED', (logger) => {
    const late = { data: () => sleep(5).then(down), placeholder: text('') };
    return new Response(engineWith({ logger }).stream(list([late]))).text();
  }),
  ...withLoggers('a server', '500', async (logger) => {
    const { createServer } = await import('node:http');
    const server = createServer(toListener(down, logger));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { status } = await fetch(`http://127.0.0.1:${server.address().port}/`);
    server.close().closeAllConnections();
    return String(status);
  }),
];
