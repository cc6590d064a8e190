import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { attributeOf, nodesOf, shapeOf, textOf } from '../support/dom.js';
import { fuzz, render } from '../support/index.js';
import { hostile } from '../support/values.js';

const evaluate = (code) => runInNewContext(`${code}\n;x`, { n: 1 });
const shown = (html) =>
  nodesOf(html)
    .map(({ value }) => value ?? '')
    .join('');
const markup = fc.oneof(
  hostile,
  hostile.map((text) => `<img src=x>${text}`),
);

test.each([
  "'<b>.{{v}}</b>'",
  '"<b>.{{v}}<\\/b>"',
  '"\\x3cb>.{{v}}"',
  "'.{{v}}<br>'",
  "'.{{#if v}}{{v}}{{/if}}{{none}}<br>'",
  '`<b id="${n}">.{{v}}`',
  '`<b>.${ {{v}} }`',
  "'<b>' + '.{{v}}'",
  "'<b id=' + n + '>.' + {{v}}",
  "'.{{v}}' + '<br>'",
  "'.' + {{v}} + '<br>'",
])('x = %s is HTML that shows the value', async (code) => {
  const engine = createEngine({ templates: { t: `<script>x = ${code}</script>` } });
  const run = async (v) => evaluate(textOf(await engine.renderTemplate('t', { v }), 'script'));
  const harmless = shapeOf(await run('a'));
  const property = fc.asyncProperty(markup, async (v) => {
    const html = await run(v);
    expect(shapeOf(html)).toEqual(harmless);
    expect(shown(html)).toBe(`.${v}`);
  });
  await fc.assert(property, fuzz(30));
});

test('so is a string in an event handler, and an attribute in a string', async () => {
  const v = '"><img src=x>';
  const html = await render(`<a onclick="x = '<b title=&quot;{{v}}&quot;>'">`, { v });
  expect(attributeOf(evaluate(attributeOf(html, 'onclick')), 'title')).toBe(v);
});

test.each([
  "('<b>', '{{v}}')",
  "['{{v}}', '<b>'][0]",
  "'<b>'\nx = '{{v}}'",
  "'<b>' + n; x = '{{v}}'",
  "'a < b <c@d> {{v}}'.slice(12)",
  "(/<b>/, '{{v}}') // <b>",
  '{{v}}',
])('x = %s is not amid markup', async (code) => {
  const html = await render(`<script>x = ${code}</script><b>`, { v: '<&>' });
  expect(evaluate(textOf(html, 'script'))).toBe('<&>');
});

test('rendered HTML stays HTML amid markup', async () => {
  const templates = { b: '<b>{{v}}</b>', t: "<script>x = '<p>{{B._Render}}'</script>" };
  const children = [{ name: 'B', template: 'b', data: { v: '<' }, immediate: true }];
  const html = await createEngine({ templates }).render({ template: 't', children });
  expect(evaluate(textOf(html, 'script'))).toBe('<p><b>&lt;</b>');
});
