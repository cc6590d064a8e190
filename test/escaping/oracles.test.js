import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import Handlebars from 'handlebars';
import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { attributeOf, shapeOf, textOf } from '../support/dom.js';
import { fuzz } from '../support/index.js';
import { hostile, hostileJson } from '../support/values.js';

/** Checks a template's output for many values, and that none of them changes the page's structure. */
async function forAll(source, values, check) {
  await forAllIn({ t: `${source}<hr id=after>` }, values, check);
  const twin = inAttributes(source);
  if (twin) await forAllIn({ 't.htm': `${twin}<hr id=after>` }, values, check);
}

const paths = (text) => text.replace(/\{\{([vw])\}\}/g, '[[ .$1 ]]');

/** The same page as an attribute template, if it is one element whose values are all plain. */
function inAttributes(source) {
  const [, tag, attributes, content = ''] =
    /^<(\w+)((?: [^ =>]+=(?:"[^"]*"|'[^']*'|[^ >]*))*)>(?:(.*)<\/\1>)?$/s.exec(source) ?? [];
  if (!tag || /\{\{/.test(paths(source)) || (tag !== 'script' && content.includes('<')))
    return undefined;
  const set = attributes.replace(
    / ([^ =]+)=(?:("[^"]*"|'[^']*')|([^ ]*))/g,
    (_, name, quoted, bare) => ` g-att-${name}=${paths(quoted ?? `"${bare}"`)}`,
  );
  const text = paths(content).replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `<${tag}${set} g-inner-text="${text}">sample</${tag}>`;
}

async function forAllIn(templates, values, check) {
  const engine = createEngine({ templates });
  const harmless = shapeOf(await engine.renderTemplate('t', { v: 'x', w: 'x' }));
  const property = fc.asyncProperty(values, hostile, async (v, w) => {
    const html = await engine.renderTemplate('t', { v, w });
    expect(shapeOf(html)).toEqual(harmless);
    check?.(html, v, w);
  });
  await fc.assert(property, fuzz(150));
}

const evaluate = (code) => runInNewContext(`${code}\n;JSON.stringify(x)`, {}, { timeout: 1000 });

test.each([
  '<p title="{{v}}">{{v}}</p>',
  "<p title='{{v}}'>",
  '<textarea>{{v}}</textarea>',
  '<title>{{v}}</title>',
  '<!-- {{v}} -->',
])('%s gives the bytes of Handlebars', (source) => {
  const reference = Handlebars.compile(`${source}<hr id=after>`);
  return forAllIn({ t: `${source}<hr id=after>` }, hostileJson, (html, v) =>
    expect(html).toBe(reference({ v })),
  );
});

test.each([
  '<!-- {{v}}> <b> -->',
  '<!-- {{v}}{{w}}-> <b> -->',
  '<title><{{v}}></title>',
  '<textarea></{{v}}></textarea>',
  '<script>x = "<{{v}}>" + "</{{w}}>"</script>',
  '<script><!--\nx = "<{{v}}>" + "{{w}}>" //--></script>',
  '<script>// {{v}}\n/* {{w}}/ */</script>',
  '<script type="text/template"><p class={{w}}>{{v}}</p></script>',
  '<style>a { b: {{v}}; c: "{{v}}"; d: url({{w}}) } /* {{w}} */</style>',
  '<svg><style>a { b: {{v}}; c: url("{{w}}") }</style><script>f({{v}})</script><![CDATA[{{v}}]> ]]></svg>',
  '<noscript><p title="{{v}}">{{w}}</p></noscript>',
  '<p style=color:{{v}} onclick=f({{w}})>',
])('no value changes the structure of %s', (source) => forAll(source, hostile));

test.each(['<p class={{v}}{{w}} id=x>', '<p class={{#if v}}{{v}}{{/if}}{{w}}>'])(
  '%s holds exactly the value',
  (source) =>
    forAll(source, hostile, (html, v, w) => expect(attributeOf(html, 'class')).toBe(v + w)),
);

const BASE = 'https://site.example/dir/';
const urlOf = (html) => URL.parse(attributeOf(html, 'href'), BASE) ?? new URL('about:invalid');

test.each([
  '"{{v}}"',
  '{{v}}',
  '"{{v}}{{w}}"',
  '"java{{v}}"',
  '"j{{v}}script:x"',
  '"{{v}}&#58;{{w}}"',
  '"{{#if w}}{{w}}{{/if}}{{v}}"',
  '"{{#each v}}{{else}}{{w}}{{/each}}{{v}}:"',
])('href=%s has a safe scheme', (value) =>
  forAll(`<a href=${value}>`, hostile, (html) =>
    expect(urlOf(html).protocol).toMatch(/^(https?|mailto|tel|about):$/),
  ),
);

test.each(['/{{v}}', '/{{v}}{{w}}', '/{{v}}/{{w}}', '/docs/{{v}}', 'page{{v}}'])(
  'href="%s" stays in a path of the site',
  (value) =>
    forAll(`<a href="${value}">`, hostile, (html) =>
      expect(urlOf(html)).toMatchObject({ host: 'site.example', search: '', hash: '' }),
    ),
);

test.each([
  '"/s?q={{v}}&z=1"',
  '/s?q={{v}}',
  '"/{{w}}?q={{v}}"',
  '"/s{{#if w}}?w={{w}}&{{else}}?{{/if}}q={{v}}"',
  '"{{url \'/s\' q=v}}"',
])('href=%s reads back its query value', (value) =>
  forAll(`<a href=${value}>`, hostile, (html, v) =>
    expect(urlOf(html).searchParams.get('q')).toBe(v),
  ),
);

test('a fragment reads back', () =>
  forAll('<a href="#{{v}}">', hostile, (html, v) =>
    expect(decodeURIComponent(urlOf(html).hash.slice(1))).toBe(v),
  ));

test.each([
  '{{v}}',
  '{{json v}}',
  '`${ {{v}} }` && {{v}} || {{v}}',
  'JSON.parse("{{json v}}")',
  "JSON.parse('{{json v}}')",
])('x = %s evaluates to the value', (code) =>
  forAll(`<script>let x = ${code}</script>`, hostileJson, (html, v) =>
    expect(evaluate(textOf(html, 'script'))).toBe(JSON.stringify(v)),
  ),
);

test.each(['"{{v}}"', "'{{v}}'", '`{{v}}`', '`${{v}}`.slice(1)', '(/["]/, 1 / 2, "{{v}}")'])(
  'x = %s evaluates to the string',
  (code) =>
    forAll(
      `<script>let x = ${code}</script>`,
      fc.oneof(hostile, fc.string({ unit: 'binary' })),
      (html, v) => expect(evaluate(textOf(html, 'script'))).toBe(JSON.stringify(v)),
    ),
);

test('a pattern matches the value literally', () =>
  forAll('<script>let x = /^{{v}}$/.test({{v}})</script>', hostile, (html) =>
    expect(evaluate(textOf(html, 'script'))).toBe('true'),
  ));

test.each([
  ['onclick', '"x = \'{{v}}\'"'],
  ['onclick', '"x = &quot;{{v}}&quot;"'],
  ['onclick', '"x = \'&{{v}}\'.slice(1)"'],
  ['onclick', 'x={{v}}'],
  ['hx-on:click', '"x = {{v}}"'],
  ['x-init', "'x = `{{v}}`'"],
  ['@click', '"x = {{json v}}"'],
  [':class', '"x = {{v}}"'],
])('%s=%s evaluates to the value', (name, value) =>
  forAll(`<a ${name}=${value}>`, hostile, (html, v) =>
    expect(evaluate(attributeOf(html, name))).toBe(JSON.stringify(v)),
  ),
);

test('a javascript: URL of the template keeps its value a value', () =>
  forAll('<a href="javascript:x=\'{{v}}\'">', hostile, (html, v) =>
    expect(evaluate(decodeURIComponent(attributeOf(html, 'href')).slice(11))).toBe(
      JSON.stringify(v),
    ),
  ));

test.each([
  ['<script type="application/json">{{v}}</script>', (html) => textOf(html, 'script')],
  ['<script type="application/ld+json">{{json v}}</script>', (html) => textOf(html, 'script')],
  ['<script type="application/json">{{{json v}}}</script>', (html) => textOf(html, 'script')],
  ['<a hx-vals="{{json v}}">', (html) => attributeOf(html, 'hx-vals')],
  ["<a hx-vals='{{v}}'>", (html) => attributeOf(html, 'hx-vals')],
  ['<a data-v={{json v}}>', (html) => attributeOf(html, 'data-v')],
  ['<pre>{{json v}}</pre>', (html) => textOf(html, 'pre')],
])('%s parses back', (source, find) =>
  forAll(source, hostileJson, (html, v) =>
    expect(JSON.stringify(JSON.parse(find(html)))).toBe(JSON.stringify(v)),
  ),
);

test('a style value adds no declaration, rule or URL', () =>
  forAll('<p style="width: {{v}}{{w}}">', hostile, (html) =>
    expect(attributeOf(html, 'style')).not.toMatch(/[;{}\\]|url\(|\/\*/i),
  ));

test('srcdoc shows the value as text', () =>
  forAll('<iframe srcdoc="<p>.{{v}}</p>"></iframe>', hostile, (html, v) =>
    expect(textOf(attributeOf(html, 'srcdoc'), 'p')).toBe(`.${v}`),
  ));

const UI = `<a g-define="link" href="/" g-define-slot></a><script g-define="code" g-define-slot></script>
  <textarea g-define="area" g-define-slot></textarea>`;

test.each([
  '<p g-use="link" g-override-att="href,onclick,style" g-href="[[ .v ]]" g-att-onclick="f([[ .w ]])" style="top: [[ .w ]]">[[ .v ]]</p>',
  '<p g-use="link" g-inner-text="[[ .v ]]"></p><p g-use="code" g-inner-text="f([[ .v ]])"></p><p g-use="area" g-outer-repeat="[[ .w ]]" g-inner-text="[[ . ]]"></p>',
  '<a g-as-template href="{{v}}" g-attif-title="true" title={{w}}>{{v}}<i g-outer-text="[[ .w ]]"></i></a>',
])('no value changes the structure or the scheme of %s', (source) =>
  forAllIn({ 't.htm': source, 'ui.htm': UI }, hostile, (html) =>
    expect(urlOf(html).protocol).toMatch(/^(https?|mailto|tel|about):$/),
  ),
);
