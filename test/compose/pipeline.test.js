import { createHook } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { describe, expect, test } from 'vitest';
import { failure, never } from '../support/index.js';

const engine = createEngine({
  templates: {
    v: '{{v}}',
    w: '<b>{{v}}</b>',
    one: '({{render C}})',
    two: '{{render A}}|{{render B}}',
    list: '{{render _Array}}',
    each: '{{#each _Array}}{{render this}}{{/each}}',
    optional: '{{#render C}}none{{/render}}{{#render _Array}}empty{{/render}}',
    id: '[{{@id}}]',
    ids: '{{@id}} {{render A}} {{> id A more=1}} {{render B}}',
    self: '{{render this}}',
    who: '{{@locals.user}}:{{v}}:{{@nonce}}',
  },
});

const freeze = (value) => {
  if (typeof value === 'object' && value !== null)
    Object.values(Object.freeze(value)).forEach(freeze);
  return value;
};

describe('compose', () => {
  test('merges by name and by array, parents first, and changes nothing', async () => {
    const row = (v) => ({
      template: 'v',
      data: { v },
      scripts: ['row.js'],
      breadcrumbs: [{ text: 'Row' }],
    });
    const root = freeze({
      name: 'Page',
      template: 'two',
      data: { own: 1 },
      scripts: ['page.js'],
      breadcrumbs: [{ text: 'Home', href: '/' }],
      children: [
        null,
        {
          name: 'A',
          template: 'list',
          aggregate: 'array',
          title: 'First',
          children: [row(1), false, row(2)],
        },
        {
          name: 'B',
          aggregate: 'array',
          title: 'Second',
          styles: [{ href: 'b.css', media: 'print' }],
        },
        { scripts: [{ src: 'page.js' }, { src: 'last.js', defer: true }] },
      ],
    });
    expect(await engine.compose(root)).toStrictEqual({
      name: 'Page',
      templates: ['two', 'list', 'v'],
      scripts: [{ src: 'page.js' }, { src: 'row.js' }, { src: 'last.js', defer: true }],
      styles: [{ href: 'b.css', media: 'print' }],
      breadcrumbs: [{ text: 'Home', href: '/' }, { text: 'Row' }, { text: 'Row' }],
      title: 'First',
      data: { own: 1, A: { _Array: [{ v: 1 }, { v: 2 }] }, B: { _Array: [] } },
    });
  });

  test("a custom aggregate sees each child's result", async () => {
    const { data } = await engine.compose({
      data: { seen: '' },
      aggregate(into, child) {
        into.seen += `${child.name}:${child.data.v}:${child.scripts.length};`;
      },
      children: [
        { name: 'A', data: { v: 1 }, scripts: ['a.js'] },
        { name: 'A', data: async () => ({ v: 2 }) },
      ],
    });
    expect(data).toEqual({ seen: 'A:1:1;A:2:0;' });
  });

  test('an immediate node keeps its data, and its assets travel up', async () => {
    const child = { name: 'C', template: 'w', data: { v: '<' }, scripts: ['c.js'] };
    const { data, scripts } = await engine.compose({
      children: [{ name: 'I', template: 'one', immediate: true, children: [child] }],
    });
    expect(String(data.I._Render)).toBe('(<b>&lt;</b>)');
    expect(data.I.C).toEqual({ v: '<' });
    expect(scripts).toEqual([{ src: 'c.js' }]);
  });

  test('functions are called as methods of a class instance', async () => {
    class Page {
      #v = 5;
      template = 'one';
      data({ locals }) {
        return { v: this.#v + locals.add };
      }
      children({ v }) {
        return [{ name: 'C', template: 'v', data: { v: v * this.#v } }];
      }
      title({ v }) {
        return `${this.#v}/${v}`;
      }
      breadcrumbs({ v }) {
        return [{ text: `${v}` }];
      }
    }
    expect(await engine.compose(new Page(), { locals: { add: 1 } })).toMatchObject({
      data: { v: 6, C: { v: 30 } },
      title: '5/6',
      breadcrumbs: [{ text: '6' }],
    });
  });

  test.each(['data', 'children', 'title'])(
    'a getter for %s is read once, and its failure has a path',
    async (member) => {
      let reads = 0;
      const get = () => {
        reads++;
        if (member === 'data') return Promise.reject(new Error('down'));
        throw new RangeError('down');
      };
      const error = await failure(
        engine.compose(Object.defineProperty({ name: 'Root' }, member, { get })),
      );
      expect(error).toMatchObject({
        code: 'LOADER_FAILED',
        path: 'Root',
        cause: { message: 'down' },
      });
      expect(reads).toBe(1);
    },
  );

  test('siblings load together, and keep their declared order', async () => {
    let release;
    const lastStarted = new Promise((resolve) => {
      release = resolve;
    });
    const children = [
      { template: 'v', data: () => lastStarted.then(() => ({ v: 1 })) },
      { template: 'v', data: async () => ({ v: release() ?? 2 }) },
    ];
    expect(await engine.render({ template: 'list', aggregate: 'array', children })).toBe('12');
  });

  test('a synchronous tree makes no promise per node', async () => {
    const children = Array.from({ length: 1000 }, () => ({
      template: 'v',
      data: () => ({ v: 1 }),
    }));
    let promises = 0;
    const hook = createHook({ init: () => promises++ }).enable();
    const html = engine.render({ template: 'list', aggregate: 'array', children });
    hook.disable();
    expect(await html).toHaveLength(1000);
    expect(promises).toBeLessThan(5);
  });

  test('a child named __proto__ is an ordinary key', async () => {
    const { data } = await engine.compose({ children: [{ name: '__proto__', data: { v: 1 } }] });
    expect(Object.entries(data)).toEqual([['__proto__', { v: 1 }]]);
  });

  test.each([
    [{ children: [{ name: 'A' }, { name: 'A' }] }, 'DUPLICATE_NAME', 'Two children are named "A"'],
    [
      { data: { A: undefined }, children: [{ name: 'A' }] },
      'DUPLICATE_NAME',
      'already has the key "A"',
    ],
    [{ children: [{ template: 'v' }] }, 'INVALID_RENDERABLE', '`name` is needed'],
    [
      { children: [() => ({})] },
      'INVALID_RENDERABLE',
      '`children[0]` must be a Renderable, not a function',
    ],
    [{ children: () => 'x' }, 'INVALID_RENDERABLE', 'must give an array'],
    [{ data: () => 1 }, 'INVALID_RENDERABLE', 'must give an object'],
    [{ aggregate: 'list' }, 'INVALID_RENDERABLE', '`aggregate` must be'],
    [{ scripts: [{ url: 'a' }] }, 'INVALID_RENDERABLE', '`scripts[0].src`'],
    [{ breadcrumbs: ['Home'] }, 'INVALID_RENDERABLE', '`breadcrumbs[0]`'],
    [{ immediate: true }, 'INVALID_RENDERABLE', '`template` is needed'],
    [{ title: async () => 'a' }, 'PROMISE_IN_TEMPLATE', '`title`'],
  ])('a malformed node is a clear error (%#)', async (node, code, words) => {
    const error = await failure(engine.compose({ name: 'Root', ...node }));
    expect(error.code).toBe(code);
    expect(error.message).toContain(words);
    expect(error.path).toMatch(/^Root/);
  });
});

describe('render', () => {
  test('children that share one data object keep their own templates', async () => {
    const data = { v: 1 };
    const children = [
      { name: 'A', template: 'v', data },
      { name: 'B', template: 'w', data },
    ];
    for (const template of ['list', 'each']) {
      expect(await engine.render({ template, aggregate: 'array', children })).toBe('1<b>1</b>');
    }
    expect(await engine.render({ template: 'two', children })).toBe('1|<b>1</b>');
  });

  test('its block stands in for a missing child or an empty list', async () => {
    expect(await engine.render({ template: 'optional', aggregate: 'array' })).toBe('noneempty');
  });

  test("@id is the node's own, also when its parent names the template", async () => {
    const children = [
      { name: 'A', template: 'id', id: 'a' },
      { name: 'B', template: 'id' },
    ];
    expect(await engine.render({ template: 'ids', id: 'root', children })).toBe('root [a] [a] []');
  });

  test('it refuses what is not a child', async () => {
    expect((await failure(engine.render({ template: 'one', data: { C: {} } }))).code).toBe(
      'NOT_A_CHILD',
    );
    expect((await failure(engine.render({ template: 'self' }))).code).toBe('NOT_A_CHILD');
  });
});

describe('depth', () => {
  const chain = (depth, more) =>
    depth === 1
      ? { name: 'C', template: 'v', data: { v: '.' } }
      : { name: 'C', template: 'one', ...more, children: [chain(depth - 1, more)] };

  test.each([{}, { immediate: true }, { data: async () => ({}) }])(
    'a tree 256 deep renders (%#)',
    async (more) => {
      expect(await engine.render(chain(256, more))).toBe(`${'('.repeat(255)}.${')'.repeat(255)}`);
      expect((await failure(engine.render(chain(257, more)))).code).toBe('MAX_DEPTH');
    },
  );

  test.each([undefined, async () => ({})])(
    'a branching cycle shows its loop (%#)',
    async (data) => {
      const a = { name: 'A', data, aggregate: 'array', children: [] };
      const b = { name: 'B', data, aggregate: 'array', children: [a, a] };
      a.children.push(b, b);
      const error = await failure(engine.compose(a));
      expect(error.code).toBe('CYCLE');
      expect(error.message).toContain('A > B[0] > A[0]');
    },
  );

  test.each([(list) => list, async (list) => list, (list) => sleep(1, list)])(
    'a factory that branches for ever is stopped after a bounded number of nodes (%#)',
    async (give) => {
      let made = 0;
      const Endless = () => ({
        name: `N`,
        id: `n${made++}`,
        aggregate: 'array',
        children: () => give([Endless(), Endless()]),
      });
      expect((await failure(engine.compose(Endless()))).message).toContain('N > N');
      expect(made).toBeLessThan(1_000_000);
    },
  );

  test('one leaf under two parents is fine', async () => {
    const leaf = { name: 'C', template: 'v', data: { v: 1 } };
    const children = ['A', 'B'].map((name) => ({ name, template: 'one', children: [leaf] }));
    expect(await engine.render({ template: 'two', children })).toBe('(1)|(1)');
  });
});

describe('concurrency', () => {
  test('50 overlapping renders of one tree each hold only their own values', async () => {
    const data = ({ locals }) => sleep(locals.delay, { v: locals.user });
    const children = [
      { name: 'A', template: 'who', data, immediate: true },
      { name: 'B', template: 'who', data },
    ];
    const root = freeze({ template: 'two', children });
    const pages = await Promise.all(
      Array.from({ length: 50 }, (_, user) =>
        engine.render(root, { locals: { user, delay: (user * 7) % 20 }, nonce: `n${user}` }),
      ),
    );
    expect(pages).toEqual(pages.map((_, i) => `${i}:${i}:n${i}|${i}:${i}:n${i}`));
  });

  test.each([() => Promise.reject(new Error('down')), () => JSON.parse('{')])(
    'a failing loader rejects once, and aborts its siblings (%#)',
    async (data) => {
      let signal;
      const waiting = (context) => {
        signal = context.signal;
        return sleep(10_000, {}, { signal });
      };
      const children = [
        { name: 'A', data: waiting },
        { name: 'N', data: never },
        { name: 'B', data },
      ];
      const error = await failure(engine.render({ name: 'Page', template: 'two', children }));
      expect(error).toMatchObject({
        code: 'LOADER_FAILED',
        path: 'Page > B',
        cause: expect.any(Error),
      });
      expect(signal.aborted).toBe(true);
    },
  );

  test('a signal cancels a render whose loader ignores it, and starts no more loaders', async () => {
    const controller = new AbortController();
    const started = [];
    const root = {
      template: 'v',
      data: () => sleep(20, {}),
      children: () => started.push('children') && [],
    };
    const rendering = engine.render(root, { signal: controller.signal });
    controller.abort('gone');
    expect(await failure(rendering)).toMatchObject({ code: 'ABORTED', cause: 'gone' });
    const again = engine.render(
      { data: () => started.push('data') },
      { signal: controller.signal },
    );
    expect((await failure(again)).code).toBe('ABORTED');
    await sleep(40);
    expect(started).toEqual([]);
  });
});
