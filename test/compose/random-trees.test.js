import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { fuzz, never } from '../support/index.js';
import { applyStream } from '../support/stream.js';

// Vitest fails the run on any unhandled rejection.

const templates = {
  layout: '{{@title}}|{{slot "page"}}|{{@body}}',
  plain: '<p id="{{@id}}">{{n}}{{render _Array}}</p>',
  each: '<p id="{{@id}}">{{n}}{{#each _Array}}{{render this}}{{/each}}</p>',
  slot: '<p id="{{@id}}">({{slot own}}){{render _Array}}{{#fill own}}{{n}}{{/fill}}</p>',
  fill: '<p id="{{@id}}">{{#fill "page"}}{{n}},{{#fill "page"}}in,{{/fill}}{{/fill}}{{render _Array}}</p>',
  broken: '{{missing 1}}',
  note: '<i id="{{@id}}">{{text}}</i>',
};

const sometimes = fc.constantFrom(true, false, false, false);
const { plan } = fc.letrec((tie) => ({
  plan: fc.record({
    template: fc.constantFrom('plain', 'each', 'slot', 'fill'),
    loader: fc.constantFrom('none', 'none', 'sync', 'async', 'turns'),
    fault: fc.constantFrom(
      ...Array(16).fill(undefined),
      'throws',
      'rejects',
      'promise',
      'broken',
      'hangs',
    ),
    listing: fc.constantFrom('array', 'array', 'function', 'async'),
    immediate: sometimes,
    fallback: fc.boolean(),
    timeout: sometimes,
    cache: sometimes,
    placeholder: sometimes,
    children: fc.oneof(
      { maxDepth: 3 },
      fc.constant([]),
      fc.array(tie('plan'), { maxLength: 3 }),
      fc.array(tie('plan'), { minLength: 1, maxLength: 3 }),
    ),
  }),
}));

/** Numbers the nodes, and takes out what the manual says cannot be streamed late. */
function prepare(node, isLate = false, count = { n: 0 }) {
  const late = isLate || node.placeholder;
  const n = count.n++;
  const children = node.children.map((child) => prepare(child, late, count));
  const holdsLate = children.some((child) => child.holdsLate || child.placeholder);
  const template = late && /slot|fill/.test(node.template) ? 'plain' : node.template;
  return { ...node, n, template, children, holdsLate };
}

function build(node) {
  const { n, loader, fault, listing } = node;
  const own = { n, own: `s${n}` };
  const loaders = {
    none: own,
    sync: () => own,
    async: async () => own,
    turns: () => turn().then(() => turn(own)),
  };
  const faults = {
    throws: () => () => JSON.parse('{'),
    rejects: () => () => turn().then(() => JSON.parse('{')),
    promise: () => Promise.reject(new Error('down')),
    hangs: () => never,
  };
  const children = () => node.children.map(build);
  return {
    id: `n${n}`,
    template: fault === 'broken' ? fault : node.template,
    data: faults[fault]?.() ?? loaders[loader],
    aggregate: 'array',
    children:
      listing === 'array' ? children() : listing === 'async' ? async () => children() : children,
    immediate: node.immediate,
    scripts: [`/${n}.js`],
    fallback: node.fallback ? { template: 'note', data: { text: 'sorry' } } : undefined,
    timeout: fault === 'hangs' ? 1 : node.timeout ? 600_000 : undefined,
    cache: node.cache ? { key: 'k', ttl: 600_000 } : undefined,
    placeholder: node.placeholder
      ? { template: 'note', data: { text: '…' }, title: 'Loading' }
      : undefined,
  };
}

/** The result by the manual's rules, with no engine: `undefined` for a failure. */
function model(node) {
  const parts = node.fault ? [undefined] : node.children.map(model);
  const { n, template } = node;
  if (parts.includes(undefined))
    return node.fallback
      ? {
          html: `<i id="n${n}">sorry</i>`,
          fills: '',
          nodes: [[n, `<i id="n${n}">sorry</i>`]],
          scripts: [],
        }
      : undefined;
  const text = { slot: `(${n})`, fill: '' }[template] ?? n;
  const html = `<p id="n${n}">${text}${parts.map((part) => part.html).join('')}</p>`;
  return {
    html,
    fills: (template === 'fill' ? `${n},in,` : '') + parts.map((part) => part.fills).join(''),
    nodes: [[n, html], ...parts.flatMap((part) => part.nodes)],
    scripts: [`/${n}.js`, ...parts.flatMap((part) => part.scripts)],
  };
}

const flatten = (node) => [node, ...node.children.flatMap(flatten)];
const orFailure = (promise) =>
  promise.catch((error) => {
    expect(error.name).toBe('RenderError');
  });

test('buffered, cached, streamed and fragment renders of a random tree agree with a model', async () => {
  const seen = { pages: 0, failures: 0, lateParts: 0 };
  await fc.assert(
    fc.asyncProperty(plan, async (drawn) => {
      const root = prepare(drawn);
      const newEngine = () => createEngine({ templates, layout: 'layout', logger: { error() {} } });
      const engine = newEngine();
      const expected = model(root);
      const page = expected && `|${expected.fills}|${expected.html}`;
      seen[expected ? 'pages' : 'failures']++;

      const renders = [1, 2].map(() => orFailure(engine.render(build(root))));
      expect(await Promise.all(renders)).toEqual([page, page]);
      expect(await orFailure(engine.render(build(root)))).toBe(page);
      const composed = await orFailure(engine.renderFragment(build(root)));
      expect(composed?.scripts.map(({ src }) => src)).toEqual(expected?.scripts);

      // A fill that went out with the shell cannot be taken back when its boundary fails later.
      const isFillAtRisk = flatten(root).some(
        (node) =>
          node.fallback &&
          node.holdsLate &&
          flatten(node).some(({ template }) => template === 'fill'),
      );
      const body = (html) => (isFillAtRisk ? html?.replace(/^\|.*\|/, '') : html);
      for (const streaming of [newEngine(), engine]) {
        const text = await orFailure(new Response(streaming.stream(build(root))).text());
        expect(body(text && applyStream(text).html)).toBe(body(page));
        if (text?.includes('<template>')) seen.lateParts++;
        await streaming.close();
      }

      for (const [n, html] of expected?.nodes.slice(-4) ?? [])
        expect((await engine.renderFragment(build(root), { id: `n${n}` })).html).toBe(html);
      await engine.close();
    }),
    fuzz(250),
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});
