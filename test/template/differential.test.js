import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fuzz } from '../support/index.js';
import { both } from '../support/reference.js';

const data = {
  s: 'a <b> & "c" \'d\' `e` =',
  n: 0,
  f: false,
  t: true,
  nil: null,
  empty: [],
  list: ['x', 'y', 'z'],
  holes: Object.assign(new Array(3), { 1: 'mid' }),
  nulls: [null, undefined, 0, ''],
  people: [
    { name: 'Ann', pets: ['cat', 'dog'] },
    { name: 'Bo', pets: [] },
  ],
  o: { a: 1, 'b c': 2, deep: { er: 'est' } },
  'a b': 'spaced',
  1: 'one',
  date: new Date(0),
  which: 'p',
  constructor: 'Ferrari',
  fn() {
    return this.s;
  },
  call: (...args) => args.length,
  lambdas: { get: () => 'got', list: () => [1, 2] },
  wrap: (options) => `(${options.fn('in')})`,
  iterable: { [Symbol.iterator]: () => ['i', 'j'].values() },
};

const partials = {
  p: '[{{name}}{{s}}{{@index}}{{../s}}]',
  'a/b': 'nested',
  'with space': 'sp',
  7: 'seven',
  lines: 'one\ntwo\n',
  frame: '({{> @partial-block}})',
  frameWith: '{{#each list}}{{> @partial-block o}}{{@index}}{{/each}}',
  optional: '{{#if @partial-block}}{{> @partial-block}}{{else}}none{{/if}}',
  outer: '{{#> frame}}outer {{> @partial-block}}{{/frame}}',
  layout: '{{#> head}}no head{{/head}}|{{> content}}',
  tree: '{{name}}{{#each pets}}({{> leaf}}){{/each}}',
  leaf: '{{this}}',
  down: '{{#if deep}}{{> down deep}}{{else}}{{er}}{{/if}}',
};

const cases = {
  values: [
    '{{s}} {{{s}}} {{&s}} {{n}} {{f}} {{t}} {{nil}} {{missing}} {{list}} {{o}} {{date}} {{empty}}',
    '{{o.a}} {{o/a}} {{o.[b c]}} {{o.deep.er}} {{o.no.way}} {{nil.x}} {{s.length}} {{list.[1]}}',
    '{{this.n}} {{./n}} {{[a b]}} {{"a b"}} {{1}} {{true}} {{null}} {{@root.n}} {{@missing.x}}',
    '{{constructor}} {{o.constructor}} {{o.__proto__}} {{o.toString}} {{list.map.name}} {{s.bold}}',
    '{{fn}} {{call}} {{call 1 2}} {{lambdas.get}} {{this.fn}} {{lambdas.get 1}} {{fn.prototype.x}}',
    '{{join nil.x missing.x 1.5 -2 "a\\"b" \'c\' true null undefined}}',
  ],
  text: [
    'a\\{{s}} \\\\{{n}} {{! note }} {{!-- {{s}} --}} ${x} `t` \\ \u2028 "q"',
    ' {{~n~}} \n {{~#if t~}} \n a \n {{~else~}} b {{~/if~}} ',
    'a\n  {{#if t}}\n  b\n  {{else}}\n  c\n  {{/if}}\n  {{! gone }}\nd',
    'a\r\n{{#if t}}\r\nb\r\n{{/if}}\r\n',
    '{{{{raw}}}} {{s}} {{#if}} {{{{/raw}}}}',
    '',
  ],
  conditions: [
    '{{#if n}}a{{else if empty}}b{{else if list}}c{{else}}d{{/if}}',
    '{{#if n includeZero=true}}zero{{/if}}{{#unless f}}u{{else}}v{{/unless}}{{#if fn}}f{{/if}}',
    '{{^if t}}a{{else}}b{{/if}}{{#if f}}a{{^}}b{{/if}}{{#if f}}{{else each list}}{{.}}{{/if}}',
    '{{#with o}}{{a}}{{../n}}{{/with}}{{#with n}}{{this}}{{/with}}{{#with empty}}a{{else}}b{{/with}}',
    '{{#with o.deep as |d|}}{{d.er}}{{er}}{{this.d}}{{/with}}',
  ],
  loops: [
    '{{#each list}}{{@index}}{{@key}}{{@first}}{{@last}}{{this}},{{/each}}',
    '{{#each o}}{{@key}}={{this}}{{@index}}{{@last}};{{/each}}{{#each s}}a{{else}}b{{/each}}',
    '{{#each people as |p i|}}{{#each pets as |pet j|}}{{p.name}}{{i}}{{pet}}{{j}}{{@../index}}{{../name}}{{../../n}}{{else}}{{name}}{{/each}}{{/each}}',
    '{{#each holes}}{{@index}}{{this}}{{/each}}{{#each iterable}}{{this}}{{@last}}{{/each}}',
    '{{#each nulls}}[{{this}}{{#if this}}{{else}}{{this}}{{../n}}{{/if}}]{{/each}}',
    '{{#each lambdas.list}}{{this}}{{/each}}{{#each list as |upper|}}{{upper}}{{/each}}',
    '{{#each list}}{{#each ../list}}{{../this}}{{/each}}{{/each}}',
  ],
  sections: [
    '{{#t}}{{n}}{{/t}}{{#f}}a{{else}}b{{/f}}{{^empty}}c{{/empty}}{{#o}}{{a}}{{/o}}{{#n}}z{{/n}}',
    '{{#people as |p|}}{{p.name}}{{@index}}{{../n}}{{/people}}{{#o.deep}}{{er}}{{/o.deep}}',
    '{{#wrap}}{{this}}{{/wrap}}{{#lambdas.list}}{{.}}{{/lambdas.list}}{{#missing}}a{{/missing}}',
  ],
  helpers: [
    '{{upper s}} {{bold s}} {{upper (join n (upper "x"))}} {{pairs a=1 b=(upper s) c=o.a}}',
    '{{#each list}}{{about}} {{upper (about)}}{{/each}} {{pick o "a"}} {{pick o "toString"}}',
    '{{nope a=1}} {{#nope a=1}}x{{/nope}} {{upper (nope)}}',
    '{{lookup o "b c"}} {{lookup list 1}} {{lookup nil "x"}} {{lookup n "x"}} {{lookup o "constructor"}}',
    '{{#same n 0}}{{s}}{{else}}no{{/same}}{{#same n 1}}a{{else same n 0}}b{{/same}}{{#twice}}{{n}}{{/twice}}',
    '{{#let o as |x y|}}{{x.a}}{{y}}{{../n}}{{/let}}',
    '{{#each list}}{{#frame this}}{{@extra}}{{@index}}{{#each ../people}}{{@extra}}{{@../index}}{{/each}}{{/frame}}{{/each}}',
  ],
  partials: [
    '{{> p}} {{> p people.[0]}} {{> p name="N"}} {{> p o name=n}} {{> p missing}} {{> p list s=1}}',
    '{{> a/b}} {{> "with space"}} {{> [with space]}} {{> 7}} {{> (lookup . "which") o}}',
    '{{#each people}}{{> p}}{{> tree}}{{/each}}{{> down o}}',
    'a\n  {{> lines}}\nb\n  {{~> lines}}',
    '{{#> frame}}{{n}}{{/frame}}{{#> absent o}}{{a}}{{../n}}{{/absent}}{{#> outer}}in{{/outer}}',
    '{{#> frameWith}}{{a}}{{@index}}{{../n}}{{/frameWith}}{{> optional}}{{#> optional}}x{{/optional}}',
    '{{#each list as |item|}}{{#> frame}}{{item}}{{@index}}{{/frame}}{{/each}}',
    '{{> later o}}{{#*inline "later"}}{{a}}{{/inline}}{{#*inline "p"}}mine{{/inline}}{{> p}}',
    '{{#*inline "leaf"}}!{{this}}{{/inline}}{{> tree people.[0]}}',
    '{{#if t}}{{#*inline "p"}}in{{/inline}}{{> p}}{{/if}}{{> p}}',
    '{{#> layout}}{{#*inline "content"}}{{n}}{{/inline}}{{/layout}}',
    '{{#> layout}}{{#*inline "head"}}H{{/inline}}{{#*inline "content"}}C{{/inline}}{{/layout}}',
    '{{#*inline "r"}}{{#if deep}}{{> r deep}}{{/if}}.{{/inline}}{{> r o}}',
    '{{#if f}}{{> absent}}{{nope 1}}{{/if}}',
  ],
};

describe.each(['contextual', 'html'])(
  'with %s escaping, the output is that of Handlebars',
  (escaping) => {
    describe.each(Object.entries(cases))('%s', (_, sources) => {
      test.each(sources)('%j', async (source) => {
        const { ours, theirs } = await both(source, data, { partials, escaping });
        expect(theirs.error).toBeUndefined();
        expect(ours).toEqual(theirs);
      });
    });
  },
);

test.each([
  [
    '{{nope}} {{nope 1}} {{#nope}}a{{/nope}} {{o.nope}} {{nil}}',
    { helperMissing: (...a) => `?${a.at(-1).name}` },
  ],
  [
    '{{#t}}a{{/t}} {{#o.a}}b{{/o.a}}',
    { blockHelperMissing: (value, { name }) => `${name}=${value}` },
  ],
  ['{{#if f}}a{{/if}} {{#each list}}b{{/each}}', { if: (_, o) => o.fn(), each: () => 'mine' }],
])('hooks and replaced built-ins: %s', async (source, extra) => {
  const { ours, theirs } = await both(source, data, { extra });
  expect(theirs.error).toBeUndefined();
  expect(ours).toEqual(theirs);
});

test.each(['<text>', '', 0, 7, true, false])('the context may be %j', async (context) => {
  const source = '{{this}}|{{@root}}|{{length}}|{{#if this}}y{{/if}}|{{upper .}}|{{> leaf}}';
  const { ours, theirs } = await both(source, context, { partials });
  expect(theirs.error).toBeUndefined();
  expect(ours).toEqual(theirs);
});

test.each([
  '{{nope 1}}',
  '{{> absent}}',
  '{{> @partial-block}}',
  '{{> p a b}}',
  '{{#if}}a{{/if}}',
  '{{#if a b}}a{{/if}}',
  '{{#each}}a{{/each}}',
  '{{if t}}',
  '{{s 1}}',
  '{{#if t}}',
  '{{#if t}}{{/each}}',
  '{{o/../a}}',
  '{{* decorate}}',
])('both refuse %s', async (source) => {
  const { ours, theirs } = await both(source, data, { partials });
  expect(theirs.error).toBeInstanceOf(Error);
  expect(ours.error).toMatchObject({ name: 'RenderError', file: 'main', line: 1 });
});

const key = fc.constantFrom('a', 'b', 'c');
const leaf = fc.constantFrom('', 'x', '<i>&"', 0, 1, 2.5, true, false, null, undefined);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    leaf,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.record(
      { a: tie('value'), b: tie('value'), c: tie('value') },
      { requiredKeys: [], noNullPrototype: true },
    ),
  ),
}));

const text = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const path = fc.oneof(
  key,
  key,
  text`${key}.${key}`,
  text`${fc.constantFrom('../', '../../', 'this.', '@root.', 'p.')}${key}`,
  fc.constantFrom(
    'this',
    '..',
    'p',
    'q',
    '@index',
    '@key',
    '@first',
    '@last',
    '@../index',
    '@extra',
    'a.length',
  ),
);

function templates(partialNames) {
  const tilde = fc.constantFrom('', '', '', '~');
  return fc.letrec((tie) => {
    const argument = fc.oneof(
      path,
      path,
      fc.constantFrom('1', '"s"', 'null'),
      text`(join ${path} 1)`,
      text`(lookup ${path} "a")`,
    );
    const body = tie('body');
    const block = (name, args) =>
      fc.oneof(
        text`{{${tilde}#${name} ${args}}}${body}{{/${name}${tilde}}}`,
        text`{{#${name} ${args}${tilde}}}${body}{{${tilde}else}}${body}{{/${name}}}`,
      );
    const named = (name, args) => block(fc.constant(name), args);
    const partial = fc.constantFrom(...partialNames);
    const context = fc.oneof(
      fc.constant(''),
      path,
      text`${key}=${argument}`,
      text`${path} ${key}=${argument}`,
    );
    return {
      body: fc.array(tie('statement'), { maxLength: 4 }).map((parts) => parts.join('')),
      statement: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc.constantFrom('t', ' ', '\n', '\n  ', '<p>', '</p>', '{{! c }}', '{{about}}'),
          text`{{${tilde}${path}${tilde}}}`,
          text`{{${path}}}`,
          // Handlebars adds up raw numbers that touch, so these are kept apart.
          text`({{{${path}}}})`,
          text`{{${fc.constantFrom('upper', 'bold', 'join')} ${argument}}}`,
          text`{{pairs a=${argument} b=${argument}}}`,
          text`{{> ${partial} ${context}}}`,
        ),
        named('if', argument),
        named('unless', argument),
        named('with', fc.oneof(argument, text`${path} as |p|`)),
        named('each', fc.oneof(path, text`${path} as |p q|`)),
        named('same', text`${argument} ${argument}`),
        named('let', text`${argument} as |p q|`),
        named('frame', argument),
        named('twice', fc.constant('')),
        key.chain((name) => named(name, fc.constant(''))),
        text`{{#> around ${context}}}${body}{{/around}}`,
        text`{{#> absent ${context}}}${body}{{/absent}}`,
      ),
    };
  }).body;
}

test('generated templates and data give the output of Handlebars', async () => {
  let compared = 0;
  const root = fc.record({ a: value, b: value, c: value }, { noNullPrototype: true });
  const property = fc.asyncProperty(
    templates(['inner', 'plain', 'own']),
    templates(['plain']),
    root,
    async (body, inner, input) => {
      const source = `{{#*inline "own"}}{{a}}{{@index}}{{/inline}}${body}`;
      const all = {
        inner,
        plain: '{{a}}{{@key}}',
        around: '[{{#with a}}{{> @partial-block}}{{/with}}]',
      };
      const { ours, theirs } = await both(source, input, { partials: all });
      fc.pre(theirs.error === undefined);
      expect(ours).toEqual(theirs);
      compared++;
    },
  );
  await fc.assert(property, fuzz(400));
  expect(compared).toBeGreaterThanOrEqual(400);
}, 3_600_000);
