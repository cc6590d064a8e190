import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { beforeEach, describe, expect, test } from 'vitest';
import { failure, never } from '../support/index.js';

let logged;
beforeEach(() => {
  logged = [];
});

const engine = createEngine({
  logger: { error: (error) => logged.push(error) },
  assets: { dirs: [] },
  templates: {
    v: '{{v}}',
    list: '[{{render _Array}}]',
    page: '<body>{{slot "s"}}{{@body}}</body></html>',
    fill: '{{#fill "s"}}{{v}}{{/fill}}',
    broken: '{{nope 1}}',
    brokenFill: '{{#fill "s"}}{{nope 1}}{{/fill}}',
  },
});

const text = (v, more) => ({ template: 'v', data: { v }, ...more });
const list = (children, more) => ({
  name: 'List',
  template: 'list',
  aggregate: 'array',
  children,
  ...more,
});
const down = () => Promise.reject(new Error('down'));

describe('fallback and timeout', () => {
  test('of three widgets, one works, one rejects and one never settles', async () => {
    let signal;
    const hang = (context) => {
      signal = context.signal;
      return never();
    };
    const guards = { timeout: 20, fallback: (error) => text(error.code) };
    const widgets = [async () => ({ v: 'ok' }), down, hang].map((data) => ({
      name: 'W',
      template: 'v',
      data,
      ...guards,
    }));
    expect(await engine.render(list(widgets))).toBe('[okLOADER_FAILEDTIMEOUT]');
    expect(logged.map(({ path }) => path)).toEqual(['List > W[1]', 'List > W[2]']);
    expect(signal.aborted).toBe(true);
  });

  test.each([
    ['template', { template: 'broken' }],
    ['fill', { template: 'brokenFill' }],
    ['script', text('a', { scripts: ['absent.js'] })],
    ['loader', { template: 'v', data: down }],
  ])("a descendant's broken %s leaves nothing of the subtree", async (_, broken) => {
    const fine = {
      template: 'fill',
      data: { v: 'F' },
      immediate: true,
      scripts: ['/a.js'],
      title: 'T',
    };
    const root = list([
      list([fine, broken], { scripts: ['/b.js'], fallback: text('sorry', { scripts: ['/c.js'] }) }),
    ]);
    expect(await engine.render(root, { layout: 'page' })).toBe('<body>[sorry]</body></html>');
    expect(logged).toHaveLength(1);
    if (broken.template === 'brokenFill') return;
    expect(await engine.compose(root)).toMatchObject({
      scripts: [{ src: '/c.js' }],
      title: undefined,
    });
  });

  test.each([
    { fallback: text('') },
    { placeholder: text('') },
    { cache: { key: 'sealed', ttl: 1 } },
  ])('its parent sees only _Render (%#)', async (guard) => {
    const { data } = await engine.compose({ children: [text('a', { name: 'A', ...guard })] });
    expect(JSON.stringify(data)).toBe('{"A":{"_Render":"a"}}');
  });

  test('a fallback that fails is for the next boundary up', async () => {
    const inner = { template: 'broken', fallback: { template: 'v', data: down } };
    expect(await engine.render(list([inner], { fallback: text('outer') }))).toBe('outer');
    expect(logged).toHaveLength(2);
  });

  test('a fallback that is the node itself is a cycle', async () => {
    const node = { template: 'broken' };
    node.fallback = node;
    expect((await failure(engine.render(node))).code).toBe('CYCLE');
  });

  test('cancelling is no failure to hide', async () => {
    const root = list([{ template: 'v', data: never, fallback: text('sorry') }]);
    expect((await failure(engine.render(root, { signal: AbortSignal.timeout(5) }))).code).toBe(
      'ABORTED',
    );
    expect(logged).toEqual([]);
  });

  test.each([
    { timeout: 0 },
    { timeout: '5' },
    { fallback: 'x' },
    { cache: { key: 'k' } },
    { cache: { key: () => 1, ttl: 1 } },
  ])('a malformed guard is refused (%#)', async (guard) => {
    expect((await failure(engine.render(text('a', guard)))).code).toBe('INVALID_RENDERABLE');
  });
});

describe('stream', () => {
  const slow = (v, ms, more) => ({
    template: 'v',
    data: () => sleep(ms, { v }),
    placeholder: text('…'),
    ...more,
  });
  const all = (root) => new Response(engine.stream(root, { layout: 'page' })).text();
  const lateParts = (html) =>
    [...html.matchAll(/<template>(.*?)<\/template>/g)].map(([, part]) =>
      part.replace(/<!--.*?-->/g, ''),
    );

  test('the shell goes out before a slow node has loaded', async () => {
    let release;
    const data = () =>
      new Promise((resolve) => {
        release = resolve;
      });
    const reader = engine
      .stream(list([slow('', 0, { data, scripts: ['/late.js'] })]), { layout: 'page' })
      .pipeThrough(new TextDecoderStream())
      .getReader();
    const shell = (await reader.read()).value;
    expect(shell).toContain('…');
    expect(shell).not.toMatch(/late\.js|<\/body>/);
    release({ v: 'done' });
    expect((await reader.read()).value).toMatch(/<template>done<\/template>.*late\.js/);
    expect((await reader.read()).value).toBe('</body></html>');
  });

  test('parts go out as they finish, but never before the part that holds them', async () => {
    const parent = list([slow('child', 1), { template: 'v', data: () => sleep(60, { v: '+' }) }], {
      placeholder: text('…'),
    });
    expect(lateParts(await all(list([parent, slow('quick', 1)])))).toEqual([
      'quick',
      '[…+]',
      'child',
    ]);
  });

  test('with nothing slow it is the buffered page, and a buffered page waits', async () => {
    const root = list([text('a', { placeholder: text('…') })]);
    expect(await all(root)).toBe(await engine.render(root, { layout: 'page' }));
    expect(await engine.render(list([slow('a', 5)]))).toBe('[a]');
  });

  test.each([
    ['its own', slow('', 0, { data: down, fallback: text('sorry') })],
    [
      "an ancestor's",
      list([slow('', 0, { data: () => sleep(5).then(down) })], { fallback: text('sorry') }),
    ],
    [
      "an ancestor's timeout and",
      list([slow('', 0, { data: never })], { fallback: text('sorry'), timeout: 10 }),
    ],
  ])('a late failure uses %s fallback', async (_, node) => {
    expect(lateParts(await all(list([node])))).toEqual(['sorry']);
    expect(logged).toHaveLength(1);
  });

  test("a late failure that is handled leaves an ancestor's timeout running", async () => {
    const handled = list([slow('', 0, { data: () => sleep(1).then(down) })], {
      fallback: text('inner'),
    });
    const section = list([handled, slow('', 0, { data: never })], {
      timeout: 100,
      fallback: text('outer'),
    });
    expect(lateParts(await all(section)).at(-1)).toBe('outer');
  });

  test('a late failure without a fallback breaks the stream, and is logged', async () => {
    const error = await failure(
      all(list([slow('', 0, { data: () => sleep(5).then(down) }), slow('', 0, { data: never })])),
    );
    expect(logged).toEqual([error]);
  });

  test.each([
    [{ title: 'T' }, 'a title'],
    [{ breadcrumbs: [{ text: 'B' }] }, 'breadcrumbs'],
    [{ template: 'fill' }, 'a fill for the slot "s"'],
  ])('%j cannot arrive late', async (more, words) => {
    const error = await failure(all(list([slow('a', 1, more)])));
    expect(error.code).toBe('LATE_CONTENT');
    expect(error.message).toContain(words);
  });

  test('cancelling it aborts the loaders', async () => {
    let signal;
    const data = (context) => {
      signal = context.signal;
      return never();
    };
    const reader = engine.stream(list([slow('', 0, { data })], { timeout: 60_000 })).getReader();
    await reader.read();
    await reader.cancel();
    await sleep(5);
    expect(signal.aborted).toBe(true);
    expect(logged).toEqual([]);
  });
});
