import * as theirs from 'express-handlebars';
import fc from 'fast-check';
import Handlebars from 'handlebars';
import * as ours from 'renderables/express-handlebars';
import { expect, test } from 'vitest';
import { fuzz } from '../support/index.js';
import { helpers } from '../support/reference.js';
import { templates, value } from '../template/generated.js';
import { FAILS, quietHandlebars } from './both.js';

/** Partials whose name starts with `hb` are compiled by Handlebars, and `text` is registered as text. */
function run(exphbs, source, data, { partials = {}, extra, prepare, escaping } = {}) {
  const handlebars = quietHandlebars();
  prepare?.(handlebars);
  const hbs = exphbs.create({ handlebars, escaping, logger: { error() {} } });
  const compile = ([name, text]) => {
    if (name === 'text') return [name, text];
    return [name, name.startsWith('hb') ? handlebars.compile(text) : hbs._compileTemplate(text)];
  };
  try {
    return hbs._compileTemplate(source)(data, {
      helpers: { ...helpers, ...extra },
      partials: Object.fromEntries(Object.entries(partials).map(compile)),
    });
  } catch {
    return FAILS;
  }
}

function agreed(...args) {
  const expected = run(theirs, ...args);
  expect(run(ours, ...args)).toEqual(expected);
  return expected;
}

const data = {
  one: 1,
  no: false,
  list: ['a', 'b'],
  map: new Map([['k', 'v']]),
  none: new Set(),
  later: Promise.resolve(),
  bare: Object.create(null),
  inherits: Object.create({ a: 1 }),
  o: { f: (...args) => args.length },
  fn: () => 'title',
};

test.each([
  ['{{#each map}}{{@key}}:{{this}}{{/each}} {{map.size}} {{lookup map "k"}}', '0:k,v  '],
  ['{{#if none}}full{{/if}}{{#none}}!{{/none}}', 'full!'],
  ['{{later}} {{{later}}}', '[object Promise] [object Promise]'],
  ['{{bare}}', FAILS],
  ['{{inherits.a}}{{list.map}}{{list.length}}', '2'],
  ['{{{one}}}{{{one}}}', '2'],
  ['{{#type}}{{{one}}}{{/type}}', 'number'],
  ['{{@root.no.name}}|{{no.name}}', 'false|'],
  ['{{#each list as |x index|}}{{#each ../list}}{{@index}}{{/each}}{{/each}}', '0011'],
  ['{{#each list}}{{@last}}{{#if @last}}!{{/if}}{{/each}}', 'helperhelper!'],
  ['{{#o.f}}{{this}}{{/o.f}}', '0'],
  ['{{#if no}}{{#if}}{{/if}}{{if 1}}{{lookup}}{{/if}}x', 'x'],
  ['{{#each list 1}}{{/each}}', FAILS],
  ['{{helperMissing}}', FAILS],
  ['{{nope a=1}}{{#if (nope)}}{{/if}}', ''],
  ['{{one a=1}}', FAILS],
  ['{{log "quiet" level="debug"}}', ''],
  ['{{#hasElse}}{{/hasElse}} {{#hasElse}}{{else}}x{{/hasElse}}', 'false true'],
  ['{{> (fn)}} {{> (own)}}', 'T own'],
  ['{{#> asks}}{{/asks}}{{#> asks}}x{{/asks}}{{> asks}}', 'noyesno'],
  ['a\n  {{> empty}}\nb\n\t{{> text}}\nc', 'a\nb\n\t1\n\t\n\t2\nc'],
  ['{{> deep depth=400}}', '.'],
])('%s', (source, expected) => {
  const extra = {
    type: ({ fn }) => typeof fn(data),
    last: () => 'helper',
    hasElse: ({ inverse }) => inverse !== Handlebars.VM.noop,
    own: () => () => 'own',
    less: (n) => n - 1,
  };
  const partials = {
    title: 'T',
    empty: '',
    text: '1\n\n2\n',
    asks: '{{#if @partial-block}}yes{{else}}no{{/if}}',
    deep: '{{#if depth}}{{> deep depth=(less depth)}}{{else}}.{{/if}}',
  };
  expect(agreed(source, data, { extra, partials })).toBe(expected);
});

test.each([
  [
    'helperMissing',
    (hb) => hb.registerHelper('helperMissing', (...a) => `?${a.at(-1).name}`),
    '{{a}}{{b 1}}{{#c}}{{this}}{{/c}}',
    '?a?b?c',
  ],
  [
    'blockHelperMissing',
    (hb) => hb.registerHelper('blockHelperMissing', (v) => `=${v}`),
    '{{#one}}{{/one}}',
    '=1',
  ],
  [
    'if',
    (hb) => hb.registerHelper('if', (_, { fn }) => fn()),
    '{{#if no}}a{{/if}}{{#unless no}}b{{else}}c{{/unless}}',
    'ac',
  ],
  [
    'each',
    (hb) => hb.registerHelper('each', () => 'mine'),
    '{{#each list}}{{/each}}{{#list}}{{/list}}',
    'minemine',
  ],
  [
    'a decorator',
    (hb) => hb.registerDecorator('d', () => () => 'decorated'),
    '{{* d}}',
    'decorated',
  ],
  [
    'compile',
    (hb) => Object.assign(hb, { compile: (text) => () => `(${text})` }),
    '{{a}}',
    '({{a}})',
  ],
  [
    'template',
    (hb) => Object.assign(hb, { template: (spec) => (c) => `${Handlebars.template(spec)(c)}!` }),
    '{{one}}',
    '1!',
  ],
])('a Handlebars with its own %s', (_, prepare, source, expected) => {
  expect(agreed(source, data, { prepare })).toBe(expected);
});

test.each(['html', 'contextual'])(
  'generated templates give the same bytes or both fail, with escaping: %s',
  (escaping) => {
    let compared = 0;
    const root = fc.record({ a: value, b: value, c: value }, { noNullPrototype: true });
    const names = ['inner', 'hbInner', 'text', 'plain', 'own'];
    const indented = fc.constantFrom(...names).map((name) => `\n  {{> ${name}}}\n`);
    const property = fc.property(
      fc.tuple(templates(names), indented, templates(names)),
      templates(['plain', 'hbPlain', 'own']),
      root,
      fc.boolean(),
      (parts, inner, input, isAroundTheirs) => {
        const source = `{{#*inline "own"}}{{a}}\n{{@index}}{{/inline}}${parts.join('')}`;
        const plain = '{{a}}\n{{@key}}';
        const around = '[{{#with a}}{{> @partial-block}}{{/with}}]';
        const partials = { inner, hbInner: inner, text: inner, plain, hbPlain: plain };
        const prepare = (hb) =>
          hb.registerPartial('around', isAroundTheirs ? hb.compile(around) : around);
        if (agreed(source, input, { partials, prepare, escaping }) !== FAILS) compared++;
      },
    );
    fc.assert(property, fuzz(150));
    expect(compared).toBeGreaterThan(100);
  },
  3_600_000,
);
