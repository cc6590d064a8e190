import { setTimeout as sleep } from 'node:timers/promises';
import Keyv from 'keyv';
import { createEngine } from 'renderables';
import { describe, expect, test } from 'vitest';
import { never } from '../support/index.js';

const templates = {
  v: '{{v}}',
  list: '[{{render _Array}}]',
  user: '{{@locals.user}} {{@locals.site}} {{@locals.nonce}}',
  nonce:
    `<iframe srcdoc="<p title='{{@nonce}}'>{{@nonce}}</p>"></iframe>` +
    '<a onclick="f({{@nonce}})" href="/{{@nonce}}?n={{@nonce}}">{{{@nonce}}}</a><style>a{b:"{{@nonce}}"}</style>',
};

function setUp(options) {
  const logged = [];
  const logger = { error: (error) => logged.push(error.message) };
  let loads = 0;
  const counter = (more, cache) => ({
    template: 'v',
    data: async () => ({ v: ++loads }),
    cache: { key: 'k', ttl: 60_000, ...cache },
    ...more,
  });
  return { engine: createEngine({ templates, logger, ...options }), counter, logged };
}

const gate = () => {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return [opened, open];
};

describe('a loader that is slower than its timeout', () => {
  const fallback = { template: 'v', data: { v: 'wait' } };

  test('runs once, and fills the cache', async () => {
    const { engine, counter } = setUp();
    const [opened, open] = gate();
    const signals = [];
    const data = ({ signal }) => signals.push(signal) && opened;
    const root = counter({ data, timeout: 5, fallback });
    const pages = await Promise.all(Array.from({ length: 200 }, () => engine.render(root)));
    expect(new Set([...pages, await engine.render(root)])).toEqual(new Set(['wait']));
    await expect.poll(() => signals.length).toBe(1);
    expect(signals[0].aborted).toBe(false);
    open({ v: 'done' });
    await expect.poll(() => engine.render(root)).toBe('done');
    expect(signals).toHaveLength(1);
  });

  test('is logged if it fails later, and aborted when the engine closes', async () => {
    const { engine, counter, logged } = setUp();
    const data = () => sleep(30).then(() => JSON.parse('late'));
    await engine.render(counter({ data, timeout: 1, fallback }));
    await expect.poll(() => logged.join()).toContain('LOADER_FAILED');

    const signals = [];
    const hang = ({ signal }) => signals.push(signal) && never();
    await engine.render(counter({ data: hang, timeout: 1, fallback }, { key: 'other' }));
    await expect.poll(() => signals.length).toBe(1);
    await engine.close();
    expect(signals[0].aborted).toBe(true);
  });
});

test('pages that nest keys in opposite orders do not wait for each other', async () => {
  const { engine } = setUp();
  const node = (key, children) => ({
    template: 'list',
    aggregate: 'array',
    data: () => sleep(5, {}),
    cache: { key, ttl: 60_000 },
    children,
  });
  // A deadlock would be broken only after ten seconds, and by then these are cancelled.
  const signal = AbortSignal.timeout(9000);
  const pages = ['ab', 'bc', 'ca'].map(([outer, inner]) =>
    engine.render(node(outer, [node(inner)]), { signal }),
  );
  for (const page of await Promise.all(pages)) expect(page).toMatch(/^\[+\]+$/);
});

describe('a damaged entry is a miss, and is written again', () => {
  const changed = (change) => (text) => {
    const stored = JSON.parse(text);
    return JSON.stringify({ ...stored, value: { ...stored.value, ...change } });
  };

  test.each([
    ['}{', () => '}{'],
    ['half of it', (text) => text.slice(0, 40)],
    ['null', () => 'null'],
    ...[
      { tags: [null] },
      { fills: [{}] },
      { breadcrumbs: [1] },
      { scripts: 5 },
      { title: {} },
      { nonce: 1 },
      { ids: [{}] },
    ].map((change) => [JSON.stringify(change), changed(change)]),
  ])('%s', async (_, damage) => {
    const store = new Map();
    const first = setUp({ cacheStore: new Keyv({ store }) });
    const other = first.counter({}, { key: 'other' });
    await first.engine.render(first.counter());
    for (const [key, text] of store) store.set(key, damage(text));
    expect(await first.engine.render(other)).toBe('2');

    for (const { engine } of [setUp({ cacheStore: new Keyv({ store }) }), first]) {
      const pages = [];
      for (const root of [first.counter(), other, first.counter()])
        pages.push(await engine.render(root));
      expect(pages).toEqual(['3', '2', '3']);
    }
  });
});

describe('an invalidation', () => {
  async function shared(wrap) {
    const data = new Map();
    const there = setUp({ cacheStore: data });
    const page = () => there.engine.render(there.counter({}, { tags: ['t'] }));
    await page();
    return { ...setUp({ cacheStore: wrap(data) }), page };
  }

  test('over a slow link is sent before the engine closes', async () => {
    const { engine, page } = await shared((data) => ({
      get: (key) => sleep(300).then(() => data.get(key)),
      set: (key, value) => sleep(300).then(() => data.set(key, value)),
    }));
    await engine.invalidate('t');
    await engine.close();
    expect(await page()).toBe('2');
  });

  test('that cannot be sent makes `close` reject', async () => {
    const down = () => Promise.reject(new Error('down'));
    const { engine } = await shared(() => ({ get: down, set: down }));
    await engine.invalidate('t');
    await expect(engine.close()).rejects.toThrow('invalidation of "t": down');
  });

  test.each([false, undefined])(
    'whose failure is hidden (`set` gives %s) is logged and retried',
    async (result) => {
      let failures = 2;
      const { engine, page, logged } = await shared((data) => ({
        get: (key) => (failures-- > 0 ? undefined : data.get(key)),
        set: (key, value) => (failures-- > 0 ? result : data.set(key, value)),
      }));
      await engine.invalidate('t');
      expect(logged).toEqual([expect.stringContaining('cache store failed')]);
      await expect.poll(page, { timeout: 10_000 }).toBe('2');
    },
  );
});

test('a cached nonce is escaped for each place as a fresh one is', async () => {
  const { engine, counter } = setUp();
  const inner = counter({ template: 'nonce' });
  const outer = counter({ template: 'list', aggregate: 'array', children: [inner] });
  for (const nonce of ['first+nonce/000==', 'a/b+c=', 'plain', 'not "Base64" <at all>']) {
    const fresh = await engine.render({ template: 'nonce' }, { nonce });
    expect(await engine.render(outer, { nonce })).toBe(`[${fresh}]`);
    expect(await engine.render(inner, { nonce })).toBe(fresh);
  }
});

describe('in dev, a local that a cached node reads and its key does not', () => {
  async function warnings(make, options) {
    const { engine, counter, logged } = setUp({ dev: true, locals: { site: 'Shop' }, ...options });
    for (const user of ['Ann', 'Bo'])
      await engine.render(make(counter), {
        nonce: `n${user}`,
        locals: { user, nonce: `n${user}`, other: 1 },
      });
    return logged;
  }
  const byUser = { key: ({ locals }) => locals.user };

  test.each([
    ['in a template', (counter) => counter({ name: 'Box', template: 'user' }, { ttl: 1 })],
    [
      'in a loader',
      (counter) => counter({ name: 'Box', data: ({ locals }) => ({ v: locals.user }) }),
    ],
    [
      "in a descendant's key",
      (counter) =>
        counter({
          name: 'Box',
          template: 'list',
          aggregate: 'array',
          children: [counter({}, byUser)],
        }),
    ],
  ])('gets one warning: %s', async (_, make) => {
    expect(await warnings(make)).toEqual([
      expect.stringMatching(/^Box is cached and reads the local "user"/),
    ]);
    expect(await warnings(make, { dev: false })).toEqual([]);
  });

  test("gets none if the key reads it, or it is the engine's own", async () => {
    expect(await warnings((counter) => counter({ template: 'user' }, byUser))).toEqual([]);
  });
});
