import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { failure, never } from '../support/index.js';

const quiet = () => {
  const errors = [];
  const engine = createEngine({
    logger: { error: (error) => errors.push(error) },
    templates: {
      box: '<div id="{{@id}}">{{v}}{{render _Array}}</div>',
      frame: '[{{render _Array}}{{@body}}]',
    },
  });
  return { engine, errors };
};

function tree() {
  const loaded = [];
  const node = (id, children = [], more = {}) => ({
    name: id,
    id,
    template: 'box',
    aggregate: 'array',
    data: async () => loaded.push(id) && { v: id },
    children,
    ...more,
  });
  return { loaded, node };
}

test("a fragment is the node's HTML in the page, and loads only its ancestors, from the top", async () => {
  const { engine } = quiet();
  const { loaded, node } = tree();
  const target = node('target', [node('child', [], { styles: ['c.css'] })], {
    scripts: ['t.js'],
    title: 'T',
    breadcrumbs: [{ text: 'B' }],
  });
  const root = node(
    'root',
    [node('other', () => [node('far')]), node('parent', [target, node('sibling')])],
    { scripts: ['root.js'] },
  );
  const fragment = await engine.renderFragment(root, { id: 'target' });
  expect(loaded).toEqual(['root', 'parent', 'target', 'child']);
  expect(fragment).toEqual({
    html: '<div id="target">target<div id="child">child</div></div>',
    scripts: [{ src: 't.js' }],
    styles: [{ href: 'c.css' }],
    title: 'T',
    breadcrumbs: [{ text: 'B' }],
  });
  expect(await engine.render(root)).toContain(fragment.html);
  expect((await engine.renderFragment(root)).html).toBe(await engine.render(root));
});

test('an id behind a children function loads only what could hold it, once', async () => {
  const { engine } = quiet();
  const { loaded, node } = tree();
  const root = node('root', [
    node('plain'),
    node('list', () => [node('a'), node('b', async () => [node('deep')])]),
  ]);
  expect((await engine.renderFragment(root, { id: 'deep' })).html).toBe(
    '<div id="deep">deep</div>',
  );
  expect(loaded).toEqual(['root', 'list', 'b', 'deep']);
});

test.each([{}, { fallback: { template: 'box' } }, { cache: { key: 'k', ttl: 1000 } }])(
  "an ancestor's access check always stops it (%#)",
  async (more) => {
    const { engine } = quiet();
    const { loaded, node } = tree();
    const data = ({ locals }) =>
      locals.user ? {} : Promise.reject(Object.assign(new Error('no'), { status: 403 }));
    const root = node('root', [node('secret')], { data, ...more });
    await engine.render(root, { locals: { user: 'ann' } });
    loaded.length = 0;
    expect(await failure(engine.renderFragment(root, { id: 'secret' }))).toMatchObject({
      status: 403,
      path: 'root',
    });
    expect(loaded).toEqual([]);
  },
);

test("an ancestor's timeout holds, and the target's own fallback shows", async () => {
  const { engine } = quiet();
  const { node } = tree();
  const slow = node('slow', [], { data: never });
  expect(
    (await failure(engine.renderFragment(node('root', [slow], { timeout: 5 }), { id: 'slow' })))
      .code,
  ).toBe('TIMEOUT');
  const guarded = { ...slow, timeout: 5, fallback: { template: 'box', data: { v: 'sorry' } } };
  expect((await engine.renderFragment(node('root', [guarded]), { id: 'slow' })).html).toBe(
    '<div id="slow">sorry</div>',
  );
});

test('a branch that fails during the search is logged, unless it may have held the id', async () => {
  const { engine, errors } = quiet();
  const { node } = tree();
  const root = node('root', [
    node('bad', () => Promise.reject(new Error('down'))),
    node('good', () => [node('a')]),
  ]);
  expect((await engine.renderFragment(root, { id: 'a' })).html).toContain('>a<');
  expect(errors).toHaveLength(1);
  expect((await failure(engine.renderFragment(root, { id: 'b' }))).message).toContain('down');
});

test("a layout's child can be a fragment", async () => {
  const { engine } = quiet();
  const { node } = tree();
  const layout = { template: 'frame', aggregate: 'array', children: [node('nav')] };
  expect((await engine.renderFragment(node('root'), { id: 'nav', layout })).html).toBe(
    '<div id="nav">nav</div>',
  );
});

test('an unknown or repeated id is a clear error', async () => {
  const { engine } = quiet();
  const { node } = tree();
  const root = node('root', [node('chart'), node('row'), node('row')]);
  expect((await failure(engine.renderFragment(root, { id: 'chrat' }))).message).toContain(
    'Did you mean "chart"?',
  );
  for (const rendering of [
    () => engine.renderFragment(root, { id: 'row' }),
    () => engine.render(root),
  ]) {
    const error = await failure(rendering());
    expect(error).toMatchObject({ code: 'DUPLICATE_ID', path: 'root > row[2]' });
    expect(error.message).toContain('root > row[1]');
  }
});

test('a search through a tree without end stops', async () => {
  const Endless = () => ({ aggregate: 'array', children: () => [Endless(), Endless()] });
  expect((await failure(quiet().engine.renderFragment(Endless(), { id: 'x' }))).code).toBe(
    'MAX_DEPTH',
  );
});

test('a timeout covers only its own subtree, and a slow branch is neither waited for nor left running', async () => {
  const { engine, errors } = quiet();
  const { node } = tree();
  let signal;
  const hang = (_, context) => {
    signal = context.signal;
    return never();
  };
  const data = () => new Promise((resolve) => setTimeout(resolve, 150, {}));
  const root = node(
    'root',
    [node('slow', hang), node('section', () => [node('a')], { timeout: 100 })],
    { data },
  );
  expect((await engine.renderFragment(root, { id: 'a' })).html).toBe('<div id="a">a</div>');
  await expect.poll(() => signal.aborted).toBe(true);
  expect(errors).toEqual([]);
});
