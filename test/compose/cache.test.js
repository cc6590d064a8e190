import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import Keyv from 'keyv';
import { createEngine } from 'renderables';
import { describe, expect, test } from 'vitest';
import { failure, folder, never, writeFiles } from '../support/index.js';

const templates = {
  v: '{{v}}',
  list: '[{{render _Array}}]',
  nonce:
    '<script nonce="{{@nonce}}">n = "{{@nonce}}"</script><a href="/?n={{@nonce}}">{{@locals.nonce}}</a>',
};

function setUp(options) {
  const logged = [];
  const engine = createEngine({
    templates,
    logger: { error: (error) => logged.push(error) },
    ...options,
  });
  let loads = 0;
  const counter = (cache, more) => ({
    template: 'v',
    data: async () => ({ v: ++loads }),
    cache: { key: 'k', ttl: 60_000, ...cache },
    ...more,
  });
  return { engine, counter, logged };
}

describe.each([
  ['in memory', () => ({})],
  ['in Keyv', () => ({ cacheStore: new Keyv() })],
])('%s', (_, store) => {
  test("a hit gives the child's script, breadcrumb and fills; a changed template misses", async () => {
    const views = folder({
      'layout.hbs':
        '{{@title}}|{{@breadcrumbs.[0].text}}|{{slot "a"}}|<script>{{slot "js"}}</script>{{@body}}{{@scripts}}',
      'child.hbs': '{{#fill "a"}}{{v}}{{/fill}}{{#fill "js"}}f({{v}}){{/fill}}{{> (or "part")}}',
      'part.hbs': 'old',
    });
    const { engine } = setUp({ ...store(), views, dev: true, layout: 'layout' });
    let loads = 0;
    const child = {
      template: 'child',
      data: () => ({ v: `<${++loads}` }),
      scripts: ['c.js'],
      title: 'T',
      breadcrumbs: [{ text: 'B' }],
    };
    const root = {
      template: 'list',
      aggregate: 'array',
      children: [child],
      cache: { key: 'k', ttl: 60_000 },
    };
    const page = (n, part) =>
      `T|B|&lt;${n}|<script>f("\\u003c${n}")</script>[${part}]<script src="c.js"></script>`;
    expect([await engine.render(root), await engine.render(root)]).toEqual([
      page(1, 'old'),
      page(1, 'old'),
    ]);
    expect((await engine.compose(root)).templates).toEqual(['list', 'child']);
    writeFiles(views, { 'part.hbs': 'new' });
    expect(await engine.render(root)).toBe(page(2, 'new'));
  });

  test('concurrent misses load once, and keys keep entries apart', async () => {
    const { engine, counter } = setUp(store());
    const root = counter({ key: ({ locals }) => locals.user });
    const pages = await Promise.all(
      ['a', 'a', 'b', 'a'].map((user) => engine.render(root, { locals: { user } })),
    );
    expect(pages).toEqual(['1', '1', '2', '1']);
  });

  test('an entry expires', async () => {
    const { engine, counter } = setUp(store());
    await engine.render(counter({ ttl: 5 }));
    await sleep(15);
    expect(await engine.render(counter({ ttl: 5 }))).toBe('2');
  });

  test("invalidate clears a tag's entries, and the cached ancestors that hold them", async () => {
    const { engine, counter } = setUp(store());
    const children = ['a', 'b', 'b'].map((tag, i) => counter({ key: `${i}`, tags: [tag] }));
    const root = {
      template: 'list',
      aggregate: 'array',
      children,
      cache: { key: 'k', ttl: 60_000 },
    };
    expect([await engine.render(root), await engine.render(root)]).toEqual(['[123]', '[123]']);
    await engine.invalidate('a');
    expect(await engine.render(root)).toBe('[423]');
  });

  test('a load that was running during invalidate is not kept', async () => {
    const { engine, counter } = setUp(store());
    const stale = counter(
      { tags: ['t'] },
      { data: () => engine.invalidate('t').then(() => ({ v: 'stale' })) },
    );
    await engine.render(stale);
    expect(await engine.render(counter({ tags: ['t'] }))).toBe('1');
  });

  test("one request's nonce never reaches another", async () => {
    const { engine, counter } = setUp(store());
    for (const nonce of [
      'first+nonce/000==',
      'second+nonce/11==',
      undefined,
      'third+nonce/222==',
    ]) {
      const options = { nonce, locals: { nonce } };
      expect(await engine.render(counter({}, { template: 'nonce' }), options)).toBe(
        await engine.render({ template: 'nonce' }, options),
      );
    }
  });

  test('neither a fallback nor the HTML around one is kept', async () => {
    const { engine, counter } = setUp(store());
    const page = (more) => ({
      template: 'list',
      aggregate: 'array',
      cache: { key: 'page', ttl: 60_000 },
      children: [counter({}, { fallback: { template: 'v', data: { v: 'sorry' } }, ...more })],
    });
    expect(await engine.render(page({ data: () => Promise.reject(new Error('down')) }))).toBe(
      '[sorry]',
    );
    expect(await engine.render(page())).toBe('[1]');
  });
});

test('when the first render is cancelled, one that joined it takes over', async () => {
  const { engine, counter } = setUp();
  const first = failure(
    engine.render(counter({}, { data: never }), { signal: AbortSignal.timeout(20) }),
  );
  expect(await engine.render(counter())).toBe('1');
  expect((await first).code).toBe('ABORTED');
});

test('a streamed descendant is cached whole', async () => {
  const { engine } = setUp();
  const slow = {
    template: 'v',
    data: () => sleep(5, { v: 'done' }),
    placeholder: { template: 'v' },
  };
  const root = {
    template: 'list',
    aggregate: 'array',
    children: [slow],
    cache: { key: 'k', ttl: 60_000 },
  };
  expect(await new Response(engine.stream(root)).text()).toBe('[done]');
});

test('the default store is bounded', async () => {
  const { engine, counter } = setUp();
  await engine.render(counter());
  const data = { v: 'x'.repeat(2 ** 20) };
  for (let i = 0; i < 40; i++) await engine.render(counter({ key: `${i}` }, { data }));
  expect(await engine.render(counter())).toBe('2');
});

test.each([
  ['throws', () => JSON.parse('{')],
  ['rejects', () => Promise.reject(new Error('down'))],
  ['hangs', never],
])('a store that %s costs speed only', async (_, method) => {
  let calls = 0;
  const call = () => ++calls && method();
  const { engine, counter, logged } = setUp({ cacheStore: { get: call, set: call } });
  const root = counter({ tags: ['t'] });
  expect([
    await engine.render(root),
    await engine.invalidate('t'),
    await engine.render(root),
  ]).toEqual(['1', undefined, '2']);
  expect(logged.map(({ message }) => message)).toEqual([
    expect.stringContaining('cache store failed'),
  ]);
  expect(calls).toBe(1);
  await engine.close();
});

test('an invalidation that the store missed holds here at once, and reaches the others later', async () => {
  const data = new Map();
  let isDown = false;
  const cacheStore = {
    get: (key) => data.get(key),
    set: (key, value) => (isDown ? Promise.reject(new Error('down')) : data.set(key, value)),
  };
  const [here, there] = [setUp({ cacheStore }), setUp({ cacheStore: data })];
  await here.engine.render(here.counter({ tags: ['t'] }));
  isDown = true;
  await here.engine.invalidate('t');
  isDown = false;
  expect(await here.engine.render(here.counter({ tags: ['t'] }))).toBe('2');
  const fresh = there.counter({ tags: ['t'] }, { data: { v: 'fresh' } });
  await expect.poll(() => there.engine.render(fresh), { timeout: 10_000 }).toBe('fresh');
});

test('what is not an entry is a miss', async () => {
  const { engine, counter } = setUp({
    cacheStore: { get: () => ({ format: 1, html: 'junk' }), set() {} },
  });
  expect(await engine.render(counter())).toBe('1');
});

test('entries of format 1 are read', async () => {
  const stored = fs.readJsonSync(join(import.meta.dirname, '../formats/cache-1.json'));
  const { engine, counter } = setUp({
    cacheStore: new Map(Object.entries(stored)),
    templates: { ...templates, page: '{{slot "s"}}{{@title}}{{@body}}{{@scripts}}' },
  });
  expect(await engine.render(counter({ tags: ['t'] }), { layout: 'page', nonce: 'n' })).toBe(
    'fillTstored n<script src="a.js" nonce="n"></script>',
  );
});

test('a nonce among the locals stays out of nested entries, however short', async () => {
  const { engine, counter } = setUp();
  const children = [counter({}, { template: 'nonce' })];
  const root = {
    template: 'list',
    aggregate: 'array',
    children,
    cache: { key: ({ locals }) => locals.user, ttl: 60_000 },
  };
  await engine.render(root, { nonce: 'AAA', locals: { nonce: 'AAA', user: 'a' } });
  expect(
    await engine.render(root, { nonce: 'BBB', locals: { nonce: 'BBB', user: 'b' } }),
  ).toContain('>BBB</a>');
});

test('a render does not join a load that another process has since invalidated', async () => {
  const cacheStore = new Map();
  const [here, there] = [setUp({ cacheStore }), setUp({ cacheStore })];
  let second;
  const data = async () => {
    await there.engine.invalidate('t');
    second = here.engine.render(here.counter({ tags: ['t'] }));
    return { v: 'stale' };
  };
  await here.engine.render(here.counter({ tags: ['t'] }, { data }));
  expect(await second).toBe('1');
});

test('a search for a fragment passes over a cached subtree that lacks it, and sees twins in one', async () => {
  const { engine, counter } = setUp();
  const row = { name: 'Row', id: 'row', template: 'v' };
  const cached = counter({}, { children: () => [row] });
  await engine.render(cached);
  expect((await failure(engine.renderFragment(cached, { id: 'other' }))).code).toBe(
    'FRAGMENT_NOT_FOUND',
  );
  expect(await engine.render(counter({ key: 'next' }))).toBe('2');
  expect(
    (await failure(engine.compose({ aggregate: 'array', children: [cached, row] }))).code,
  ).toBe('DUPLICATE_ID');
});
