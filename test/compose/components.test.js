import { createEngine } from 'renderables';
import { snapshot } from 'renderables/testing';
import { describe, expect, test, vi } from 'vitest';
import { builtEngine } from '../support/built.js';
import { cli, failure, folder, writeFiles } from '../support/index.js';

const Box = ({ heading, content, actions }) => ({
  name: 'Box',
  template: 'box',
  data: { heading },
  children: [content, actions],
  scripts: ['/box.js'],
  styles: ['/box.css'],
});

const templates = {
  box: '<div>{{heading}}|{{render content}}|{{#render actions}}none{{/render}}</div>',
  note: '<p>{{text}}{{secret}}{{@root.secret}}{{../secret}}{{@locals.user}}</p>',
  filler: '{{#fill "head"}}<meta name="{{name}}">{{/fill}}',
  layout: '{{@styles}}{{@scripts}}[{{slot "head"}}]{{@body}}',
};
const TAGS = '<link rel="stylesheet" href="/box.css"><script src="/box.js"></script>';

describe.each([
  ['unbuilt', createEngine],
  ['built', builtEngine],
])('%s', (_, create) => {
  const engineWith = (more, options = {}) =>
    create({
      ...options,
      components: { Box, ...options.components },
      templates: { ...templates, ...more },
    });
  const render = async (main, data, options) =>
    engineWith({ main, ...options?.templates }, options).renderTemplate('main', data, {
      locals: { user: 'Ann' },
    });

  test.each(['Box', 'box'])(
    '%s takes arguments, content and parts, and nests in itself',
    async (name) => {
      const main = `{{#component "${name}" heading=a}}{{#part "actions"}}<i>{{a}}</i>{{/part}}{{#component "${name}"}}{{b}}{{/component}}{{/component}}`;
      expect(await render(main, { a: '<', b: 2, heading: 'leak' })).toBe(
        '<div>&lt;|<div>|2|none</div>|<i>&lt;</i></div>',
      );
    },
  );

  test("a component sees its arguments and locals, and none of its caller's data", async () => {
    const main = '{{#with user}}{{component "note" text=1}}{{/with}}';
    expect(await render(main, { secret: 'x', user: { secret: 'y' } })).toBe('<p>1Ann</p>');
  });

  test("a block sees its caller's loops, parameters, inline partials, id and children", async () => {
    const main =
      '{{#*inline "i"}}!{{/inline}}{{#each list as |n|}}{{#component "Box"}}{{n}}{{@index}}{{../a}}{{@id}}{{> i}}{{render ../Kid}}{{/component}}{{/each}}';
    const Kid = { name: 'Kid', template: 'note', data: { text: 'k' } };
    const root = { id: 'r', template: 'main', data: { list: [7, 8], a: 'a' }, children: [Kid] };
    expect(await engineWith({ main }).render(root)).toBe(
      '<div>|70ar!<p>k</p>|none</div><div>|81ar!<p>k</p>|none</div>',
    );
  });

  test('parts may be conditional, repeated or named by data, and blank content is none', async () => {
    const main = `{{#component "box"}}
      {{#each list}} {{#if this}} {{#part ../name}}{{@index}}{{/part}} {{/if}} {{/each}}
    {{/component}}`;
    expect(await render(main, { list: [1, 0, 1], name: 'actions' })).toBe('<div>||02</div>');
    expect(await render(main, { list: [] })).toBe('<div>||none</div>');
  });

  test('a block is escaped for where it lands, and a component for where it is called', async () => {
    const templates = {
      places: '<a href="{{render url}}"></a><script>f({{render content}})</script>',
      bare: '{{v}}',
    };
    const main =
      '{{#component "places"}}{{v}}{{#part "url"}}{{v}}{{/part}}{{/component}}<a href="/?q={{component "bare" v=v}}">';
    const same = '<a href="{{v}}"></a><script>f({{v}})</script><a href="/?q={{v}}">';
    const data = { v: 'javascript:"</script>' };
    expect(await render(main, data, { templates })).toBe(await render(same, data));
  });

  test('a call can be an argument, have a name from data, or give nothing', async () => {
    const main = '{{component "Box" heading=(component name text=1)}}{{component "None"}}';
    expect(await render(main, { name: 'note' }, { components: { None: () => null } })).toBe(
      '<div><p>1Ann</p>||none</div>',
    );
  });

  test.each(['Box', 'box'])('%s prints a call that it gets in place of a part', async (name) => {
    const main = `{{component "${name}" actions=(component "note" text="<")}}`;
    expect(await render(main)).toBe('<div>||<p>&lt;Ann</p></div>');
  });

  test.each([
    '{{#component "Box"}}{{#part "actions"}} {{~render actions~}} {{/part}}{{/component}}',
    '{{#component "box"}}{{#part "actions"}}{{render actions}}{{/part}}{{/component}}',
    '{{component "Box" actions=actions}}',
    '{{component "box" actions=actions}}',
  ])('%s hands a part on, or keeps the default', async (outer) => {
    const main =
      '{{component "outer"}}{{#component "outer"}}{{#part "actions"}}{{a}}{{/part}}{{/component}}';
    expect(await render(main, { a: 1 }, { templates: { outer } })).toBe(
      '<div>||none</div><div>||1</div>',
    );
  });

  test('absent content that is handed on keeps the default', async () => {
    const templates = {
      outer: '{{#component "inner"}}\n  {{render content}}\n{{/component}}',
      inner: '{{#render content}}none{{/render}}',
    };
    const main = '{{component "outer"}}|{{#component "outer"}}x{{/component}}';
    expect(await render(main, {}, { templates })).toBe('none|  x\n');
  });

  test.each(['{{heading}}', '{{{heading}}}', '<a title="{{heading}}"></a>', '{{json heading}}'])(
    'a part is not printed as a value by %s',
    async (box) => {
      for (const name of ['Box', 'box']) {
        const main = `{{#component "${name}"}}{{#part "heading"}}x{{/part}}{{/component}}`;
        const { message } = await failure(render(main, {}, { templates: { box } }));
        expect(message).toContain('The part "heading" is no value');
      }
    },
  );

  test.each([
    ['the page', { main: 'CALL' }],
    ['the layout', { main: '', layout: `${templates.layout}CALL` }],
    ['a fill', { main: '{{#fill "a"}}CALL{{/fill}}', layout: `${templates.layout}{{slot "a"}}` }],
    ['a fill after its slot', { main: '{{slot "a"}}{{#fill "a"}}CALL{{/fill}}' }],
    ['a part', { main: '{{#component "pass"}}CALL{{/component}}', pass: '{{render content}}' }],
    [
      "a component's fill",
      {
        main: '{{#component "pass"}}CALL{{/component}}',
        pass: '{{#fill "a"}}{{render content}}{{/fill}}',
        layout: `${templates.layout}{{slot "a"}}`,
      },
    ],
  ])('assets and fills reach the layout once from %s, whatever guards it', async (_, given) => {
    const call = '{{#component "Box"}}{{component "filler" name="n"}}{{/component}}';
    const more = Object.entries(given).map(([name, text]) => [name, text.replace('CALL', call)]);
    const engine = engineWith(Object.fromEntries(more), { layout: 'layout' });
    const cache = { key: 'k', ttl: 60_000 };
    for (const guard of [{}, { fallback: { template: 'note' } }, { cache }, { cache }]) {
      expect(await engine.render({ template: 'main', ...guard })).toBe(
        `${TAGS}[<meta name="n">]<div>||none</div>`,
      );
    }
  });

  test('a part that is printed later still has its turn of the loop', async () => {
    const engine = engineWith({
      main: '{{#each list}}{{#component "late"}}{{@index}}{{this}}{{/component}}{{/each}}',
      late: '{{#fill "head"}}{{render content}}{{/fill}}',
    });
    const root = { template: 'main', data: { list: ['a', 'b'] }, layout: 'layout' };
    expect(await engine.render(root)).toBe('[0a1b]');
  });

  test('a fragment and a streamed part bring its assets, and the page its title', async () => {
    const components = { Titled: () => ({ template: 'note', title: 'T' }) };
    const engine = engineWith(
      {
        main: '{{render Kid}}{{component "Titled"}}',
        kid: '{{component "Box"}}',
        top: '{{@title}}:{{@body}}',
      },
      { components, layout: 'top' },
    );
    const Kid = {
      name: 'Kid',
      id: 'kid',
      template: 'kid',
      data: async () => ({}),
      placeholder: { template: 'note' },
    };
    const root = { template: 'main', children: [Kid] };
    expect(await engine.renderFragment(root, { id: 'kid' })).toMatchObject({
      html: '<div>||none</div>',
      scripts: [{ src: '/box.js' }],
      styles: [{ href: '/box.css' }],
    });
    expect(await new Response(engine.stream(root)).text()).toMatch(
      /^T:.*<template><div>\|\|none<\/div><\/template><script[^>]*>\{"region":1,"scripts":\[\{"src":"\/box.js"/s,
    );
  });

  test('a cached parent calls it once', async () => {
    const Counted = vi.fn(Box);
    const engine = engineWith({ main: '{{component "Counted"}}' }, { components: { Counted } });
    const root = { template: 'main', cache: { key: 'k', ttl: 60_000 } };
    expect(await engine.render(root)).toBe(await engine.render(root));
    expect(Counted).toHaveBeenCalledTimes(1);
  });

  test.each([
    [
      'a loader that waits',
      { data: () => Promise.reject(new Error('late')) },
      'PROMISE_IN_TEMPLATE',
    ],
    ['an id', { id: 'a' }, 'INVALID_RENDERABLE'],
    ['a cache', { cache: { key: 'k', ttl: 1 } }, 'INVALID_RENDERABLE'],
    ['a placeholder', { placeholder: { template: 'note' } }, 'INVALID_RENDERABLE'],
  ])('%s is refused, at any depth', async (_, member, code) => {
    const inner = { name: 'In', template: 'note', ...member };
    for (const source of [inner, { template: 'note', children: [inner] }]) {
      const error = await failure(
        render('\n {{component "X"}}', {}, { components: { X: () => source } }),
      );
      expect(error).toMatchObject({ code, file: 'main', line: 2, column: 2 });
      expect(error.message).toContain('Declare it as a child');
    }
  });

  test("a component's fallback covers its block", async () => {
    const Safe = (args) => ({ ...Box(args), fallback: { template: 'note' } });
    const options = { components: { Safe }, logger: { error() {} } };
    expect(await render('{{#component "Safe"}}{{nope 1}}{{/component}}', {}, options)).toBe(
      '<p>Ann</p>',
    );
  });

  test.each([
    ['{{component "Bx"}}', 'There is no component "Bx". Did you mean "Box"?'],
    ['{{componnt "Box"}}', 'Did you mean "component"?'],
    [
      '{{#component "Box"}}{{#part "action"}}x{{/part}}{{/component}}',
      'takes no "action". Did you mean "actions"?',
    ],
    [
      '{{#component "box"}}{{#part "action"}}x{{/part}}{{/component}}',
      'takes no "action". Did you mean "actions"?',
    ],
    ['{{#component "note"}}x{{/component}}', 'print it there with {{render content}}'],
    ['{{#part "a"}}x{{/part}}', 'main:1:1: A {{#part}} stands directly in a {{#component}}'],
    [
      '{{#component "Box"}}{{#if 1}}x{{#part "actions"}}x{{/part}}{{/if}}{{/component}}',
      'holds only parts',
    ],
    ['{{component "Box" 1}}', 'main:1:1: A component takes one name, then only named arguments'],
    ['{{#component "value"}}x{{/component}}', 'Print it with {{render content}}'],
    ['{{component "Async"}}', 'declare it as a child'],
    ['{{component "main"}}', 'End the recursion'],
  ])('%s says how to mend it', async (main, says) => {
    const options = {
      templates: { value: '{{content}}' },
      components: { Async: () => Promise.reject(new Error('x')) },
    };
    expect((await failure(render(main, {}, options))).message).toContain(says);
  });

  test('a part that a component leaves out is no error', async () => {
    const Shut = (args) => Box({ content: args.isOpen && args.content });
    const components = {
      Shut,
      Wrapped: (args) => Box({ ...args, content: undefined }),
      Bound: Shut.bind(),
    };
    const main = '{{#component "Shut"}}x{{/component}}{{#component "Wrapped"}}x{{/component}}';
    expect(await render(main, {}, { components })).toBe('<div>||none</div>'.repeat(2));
  });

  test('a helper or data that is called `component` or `part` is still called', async () => {
    function own(name, { fn }) {
      return `<${name}:${fn?.({ ...this, a: 1 }) ?? ''}>`;
    }
    const main =
      '{{component "box"}}{{#component "Box"}}{{#part "p"}}{{a}}{{/part}}{{/component}}{{or (component "box")}}';
    const html = '&lt;box:&gt;<Box:<p:1>>&lt;box:&gt;';
    expect(await render(main, { component: own, part: own })).toBe(html);
    expect(await render(main, {}, { helpers: { component: own, part: own } })).toBe(html);
    const data = { component: { a: 1 }, part: 2 };
    expect(await render('{{#component}}{{a}}{{/component}}{{component.a}}{{part}}', data)).toBe(
      '112',
    );
    const helpers = { helperMissing: (name) => name };
    expect(await render('{{component "gone"}}{{component "filler"}}', {}, { helpers })).toBe(
      'gone',
    );
  });
});

test("a snapshot's outline shows it", async () => {
  const engine = createEngine({
    components: { Box },
    templates: { ...templates, main: '{{#component "Box"}}x{{/component}}' },
  });
  expect(await snapshot(engine, { template: 'main' }, { outline: true })).toMatch(
    /main.*\n +Box.*box\.js.*\n +content/s,
  );
});

test('`dev` sees a changed component, also below a cached parent', async () => {
  const views = folder({ 'main.hbs': '{{component "a"}}', 'a.hbs': '1' });
  const engine = createEngine({ views, dev: true });
  const root = { template: 'main', cache: { key: 'k', ttl: 60_000 } };
  expect(await engine.render(root)).toBe('1');
  writeFiles(views, { 'a.hbs': '2' });
  expect(await engine.render(root)).toBe('2');
});

test('`check` finds a wrong name or part, and nothing else', () => {
  const dir = folder({
    'views/box.hbs': templates.box,
    'views/good.hbs':
      '{{#component "box"}}x{{#if a}}{{#part "actions"}}y{{/part}}{{/if}}{{/component}}',
    'views/bad.hbs':
      '{{component "bx"}}\n{{#component "box"}}\n {{#part "action"}}{{/part}}{{/component}}\n{{#part "a"}}{{/part}}',
  });
  const { stdout } = cli(dir, ['check', '--views', 'views']);
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/bad.hbs:1:1.*Did you mean "box"/),
    expect.stringMatching(/bad.hbs:3:2.*Did you mean "actions"/),
    expect.stringMatching(/bad.hbs:4:1.*stands directly/),
    expect.stringMatching(/^3 faults/),
  ]);
});
