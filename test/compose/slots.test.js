import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { describe, expect, test } from 'vitest';
import { failure } from '../support/index.js';

function setUp(templates) {
  const count = { runs: 0 };
  const helpers = { count: () => void count.runs++, upper: (text) => text.toUpperCase() };
  return { count, engine: createEngine({ templates: { sorry: 'sorry', ...templates }, helpers }) };
}

const GUARDS = [{}, { fallback: { template: 'sorry' } }, { cache: { key: 'k', ttl: 60_000 } }];

describe.each(GUARDS)('with %j', (guard) => {
  test('a fill inside a fill is printed once, however deep', async () => {
    const nest = (text) => text && `{{#fill "side"}}${text[0]}${nest(text.slice(1))}{{/fill}}`;
    const { engine } = setUp({
      page: nest('abcdef'),
      layout: '{{#if (slot "side")}}[{{slot "side"}}]{{/if}}',
    });
    const render = () => engine.render({ template: 'page', layout: 'layout', ...guard });
    expect([await render(), await render()]).toEqual(['[abcdef]', '[abcdef]']);
  });

  test('it counts when its slot comes first, or the outer one is never printed', async () => {
    const { engine } = setUp({
      page: '{{#fill "main"}}M{{> part}}{{/fill}}{{#fill "unused"}}{{#fill "head"}}2{{/fill}}{{/fill}}',
      part: '{{#fill "head"}}1{{/fill}}',
      layout: '{{slot "head"}}|{{slot "main"}}',
    });
    expect(await engine.render({ template: 'page', layout: 'layout', ...guard })).toBe('12|M');
  });

  test('a fill may print another slot', async () => {
    const { engine } = setUp({
      page: '{{#fill "a"}}({{slot "b"}}){{/fill}}{{#fill "b"}}b{{/fill}}',
      layout: '{{slot "a"}}',
    });
    expect(await engine.render({ template: 'page', layout: 'layout', ...guard })).toBe('(b)');
  });
});

test.each([
  ['{{slot n}}{{render C}}{{#fill n}}.{{/fill}}'],
  ['{{render C}}{{slot n}}{{#fill n}}.{{/fill}}'],
  ['{{slot n}}{{#fill n}}.{{render C}}{{/fill}}'],
])(
  'nested nodes with a slot before its fill run a bounded number of times each: %s',
  async (source) => {
    const { engine, count } = setUp({ node: `{{count}}${source}` });
    const chain = (n) =>
      n > 0 && { name: 'C', template: 'node', data: { n }, children: [chain(n - 1)] };
    expect(await engine.render(chain(40))).toBe('.'.repeat(40));
    expect(count.runs).toBeLessThanOrEqual(3 * 40);
  },
);

test('each of many slots and fills runs a bounded number of times', async () => {
  const { engine, count } = setUp({
    page: '{{#each l}}{{#if (slot "all")}}{{slot this}}{{/if}}{{#fill this}}{{count}}{{this}},{{/fill}}{{#fill "all"}}{{count}}.{{/fill}}{{/each}}',
  });
  const l = Array.from({ length: 5000 }, (_, index) => index);
  expect(await engine.renderTemplate('page', { l })).toBe(`${l},`);
  expect(count.runs).toBeLessThanOrEqual(4 * l.length);
});

test('a fill may depend on a slot', async () => {
  const { engine } = setUp({
    chain: '{{slot "b"}}{{#if (slot "a")}}{{#fill "b"}}b{{/fill}}{{/if}}{{#fill "a"}}a{{/fill}}',
    otherwise: '{{#unless (slot "a")}}{{#fill "a"}}default{{/fill}}{{/unless}}{{slot "a"}}',
  });
  expect(await engine.renderTemplate('chain')).toBe('b');
  expect(await engine.renderTemplate('otherwise')).toBe('default');
});

describe("a layout's child reads the page's title and breadcrumbs", () => {
  const { engine } = setUp({
    layout: '{{render Nav}}|{{Nav._Render}}',
    outer: '{{render Nav}}',
    nav: '{{@title}}:{{#each @breadcrumbs}}{{text}}{{/each}}',
    upper: '{{upper @title}}',
    page: '',
  });
  const page = {
    template: 'page',
    data: () => sleep(20, {}),
    title: 'Page',
    breadcrumbs: [{ text: 'b' }],
  };
  const render = (nav) =>
    engine.render(page, {
      layout: {
        template: 'layout',
        breadcrumbs: [{ text: 'a' }],
        children: [{ name: 'Nav', ...nav }],
      },
    });

  test.each([
    { immediate: true },
    { fallback: { template: 'sorry' }, timeout: 10 },
    { immediate: true, template: 'outer', children: [{ name: 'Nav', template: 'nav' }] },
  ])('with %j', async (more) => {
    expect(await render({ template: 'nav', ...more })).toBe('Page:ab|Page:ab');
  });

  test('through a helper that needs it', async () => {
    expect(await render({ template: 'upper', immediate: true })).toBe('PAGE|PAGE');
  });

  test('but a fault of its own still fails the page', async () => {
    const layout = {
      template: 'layout',
      children: [{ name: 'Nav', template: 'upper', immediate: true }],
    };
    expect((await failure(engine.render({ template: 'page' }, { layout }))).code).toBe(
      'TEMPLATE_FAILED',
    );
  });
});
