import fs from 'fs-extra';
import Handlebars from 'handlebars';
import { create } from 'renderables/express-handlebars';
import { expect, test } from 'vitest';
import { failure, folder } from '../support/index.js';

const PARTIALS = {
  value: '{{v}}',
  open: '<script>',
  frame: '<a href="{{> @partial-block}}">',
  hook: '<script>{{> code}}</script>',
  lines: 'a = {{v}};\nb = 1;',
};

function start(source, config) {
  const files = Object.entries(PARTIALS).map(([name, text]) => [
    `partials/${name}.handlebars`,
    text,
  ]);
  const views = folder({
    ...Object.fromEntries(files),
    'layouts/main.handlebars': '{{{body}}}',
    'home.handlebars': source,
  });
  const handlebars = Handlebars.create();
  handlebars.registerPartial('text', '{{v}}');
  const hbs = create({ escaping: 'contextual', handlebars, ...config });
  const render = (data) =>
    hbs.renderView(`${views}/home.handlebars`, { v: 'javascript:1', settings: { views }, ...data });
  return { render, views };
}

const BLOCKED = '<a href="about:invalid">';

test.each([
  ['<a href="{{v}}">', BLOCKED],
  ['<a href="{{> value}}">{{> value}}', `${BLOCKED}javascript:1`],
  ['{{> text}}<a href="{{> text}}">', `javascript:1${BLOCKED}`],
  ['<a href="{{> (lookup . "name")}}">', BLOCKED],
  ['{{#> frame}}{{v}}{{/frame}}', BLOCKED],
  ['<a href="{{#v}}{{.}}{{/v}}">', BLOCKED],
  ['{{> open}}{{v}}</script>', '<script>"javascript:1"</script>'],
  ['{{#> hook}}{{#*inline "code"}}{{v}}{{/inline}}{{/hook}}', '<script>"javascript:1"</script>'],
  ['<script>\n  {{> lines}}\n</script>', '<script>\n  a = "javascript:1";\n  b = 1;</script>'],
  ['<script>{{json list}}</script><p {{attrs a=1 b=true}}>', '<script>[1]</script><p a="1" b>'],
])('%s', async (source, expected) => {
  expect(await start(source).render({ name: 'value', list: [1] })).toBe(expected);
});

test("urlSchemes, strict, and the app's own json", async () => {
  const config = { urlSchemes: ['GEO'], compilerOptions: { strict: true } };
  const { render } = start('<a href="{{url}}">{{json 1}}', config);
  expect(await render({ url: 'geo:1', json: () => 'own' })).toBe('<a href="geo:1">own');
  expect((await failure(render())).code).toBe('MISSING_KEY');
});

test('a partial that changes where it ends is followed, or with the cache refused', async () => {
  const { render, views } = start('{{> value}}{{v}}');
  await render();
  fs.writeFileSync(`${views}/partials/value.handlebars`, '<script>');
  expect(await render({ layout: false })).toBe('<script>"javascript:1"');

  const cached = start('{{> value}}{{v}}');
  await cached.render({ cache: true });
  const open = await create({ escaping: 'contextual' }).getTemplate(
    `${views}/partials/open.handlebars`,
  );
  const error = await failure(cached.render({ cache: true, partials: { value: open } }));
  expect(error.code).toBe('UNKNOWN_PLACE');
});

test.each([
  ['\n<p>\n{{* decorate}}', 'SYNTAX', 3],
  ['\n<a href="', 'UNKNOWN_PLACE', 2],
])('%j is refused, at its line', async (source, code, line) => {
  expect(await failure(start(source).render())).toMatchObject({ code, line });
});

test('a partial that Handlebars compiled is run, with one warning', async () => {
  const warnings = [];
  const { render } = start('{{> own}}', {
    logger: { error: ({ message }) => warnings.push(message) },
  });
  const partials = { own: Handlebars.compile('{{v}}') };
  expect([await render({ partials }), await render({ partials })]).toEqual([
    'javascript:1',
    'javascript:1',
  ]);
  expect(warnings).toEqual([expect.stringContaining('"own" was compiled elsewhere')]);
});
