// Fuzzes the two state trackers against real parsers. `npm run fuzz` runs this for much longer.
import { createRequire } from 'node:module';
import { parse } from 'acorn';
import fc from 'fast-check';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Place } from '../../src/html/context/place.ts';
import { advanceScript, SCRIPT_START, settleSlash } from '../../src/html/context/script.ts';
import { nodesOf } from '../support/dom.js';
import { fuzz } from '../support/index.js';

const HOUR = 3_600_000;
const MARK = 'zzmark';

const HTML = [
  ...'<>"\'=/ \n-!?&a',
  ...[
    '<p',
    '<a ',
    '<p>',
    '</p>',
    '</',
    '<!',
    '<!--',
    '-->',
    '--!>',
    '<![CDATA[',
    ']]>',
    '/>',
    ' x=',
    ' x="',
    " x='",
    '<!doctype',
  ],
  ...['script', 'style', 'textarea', 'title', 'iframe', 'xmp', 'SCRIPT'].flatMap((tag) => [
    `<${tag}>`,
    `</${tag}>`,
    `<${tag} `,
    `</${tag}`,
  ]),
];
const SVG = [
  '<svg><g/></svg>',
  '<svg><title>a</title><style/></svg>',
  '<svg/>',
  '<svg><![CDATA[<script>]]></svg>',
  '<svg><foreignObject><textarea></svg></textarea></foreignObject></svg>',
  '<svg><p>',
  '<math><mi><style></style></mi></math>',
];

/** Where parse5 puts a mark, once any open tag has been closed. */
function parsedPlace(html) {
  for (const { nodeName, value, data, attrs = [], parentNode } of nodesOf(
    `<body>${html}${MARK}'">'">`,
  )) {
    if (nodeName.includes(MARK) && nodeName[0] !== '#') return 'name';
    if (attrs.some(({ name }) => name.includes(MARK))) return 'name';
    if (attrs.some((attr) => attr.value.includes(MARK))) return 'value';
    if (data?.includes(MARK)) return 'comment';
    if (value?.includes(MARK)) {
      return /^(script|style|textarea|title|iframe|xmp)$/.test(parentNode.nodeName)
        ? parentNode.nodeName
        : 'text';
    }
  }
  return undefined; // In an end tag or a doctype, which leave no trace.
}

const KINDS = {
  text: 'text',
  value: 'value',
  beforeValue: 'value',
  comment: 'comment',
  bogusComment: 'comment',
  declaration: 'comment',
};

test(
  'the HTML tracker agrees with parse5, however the text is split',
  () => {
    const property = fc.property(
      fc.array(fc.constantFrom(...SVG), { maxLength: 1 }),
      fc.array(fc.constantFrom(...HTML), { maxLength: 14 }),
      fc.nat(),
      (svg, parts, cut) => {
        const html = [...svg, ...parts].join('');
        const expected = parsedPlace(html);
        fc.pre(expected !== undefined);
        // A stretch that starts right after `=` is taken to follow a value, so it is not cut there.
        const at = /=\s*$/.test(html.slice(0, cut % (html.length + 1)))
          ? 0
          : cut % (html.length + 1);
        const [state, ...others] = Place.text.write(html.slice(0, at)).end.write(html.slice(at))
          .end.states;
        expect(others).toEqual([]);
        expect(state.mode === 'raw' ? state.tag : (KINDS[state.mode] ?? 'name')).toBe(expected);
      },
    );
    fc.assert(property, fuzz(3000));
  },
  HOUR,
);

/** Checks the tracker just inside, and just after, every token and comment that acorn finds. */
function compareWithAcorn(code) {
  const marks = [];
  const onToken = ({ type: { label }, start, end }) => {
    const inside = { string: code[start], regexp: 'regex', template: '`' }[label];
    if (inside) marks.push([label === 'template' ? start : start + 1, inside]);
    if (!['template', '`', '}', 'eof'].includes(label)) marks.push([end, 'code']);
  };
  const onComment = (isBlock, _, start) => marks.push([start + 2, isBlock ? 'block' : 'line']);
  parse(code, { ecmaVersion: 'latest', onToken, onComment });
  let state = SCRIPT_START;
  let done = 0;
  for (const [at, expected] of marks.sort(([a], [b]) => a - b)) {
    state = advanceScript(state, code.slice(done, at));
    done = at;
    const { mode } = settleSlash(state);
    if (mode !== expected)
      expect.unreachable(
        `${mode} instead of ${expected} after: ${code.slice(Math.max(0, at - 80), at)}`,
      );
  }
  return marks.length;
}

const oneOf = (forms, holes) =>
  fc
    .constantFrom(...forms)
    .chain((form) =>
      fc
        .tuple(...form.split(/([ES])/).map((part) => holes[part] ?? fc.constant(part)))
        .map((parts) => parts.join('')),
    );

const { program } = fc.letrec((tie) => {
  const holes = { E: tie('expression'), S: tie('statement') };
  return {
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        'a',
        '1',
        '1.',
        '.5',
        'a.if',
        'a?.return',
        'a++',
        'of',
        'é',
        '"\'/"',
        "'\\'\"'",
        '/"/',
        "/[/']/g",
        '/\\//',
        '`\\`/"$`',
        'this',
      ),
      oneOf(
        [
          'E / E',
          'E/E',
          '(E)',
          '[E]',
          'f(E)',
          '({a: E})',
          '`a${E}"`',
          'typeof E',
          'E + +E',
          'E ? E : E',
          'E /* " */',
          '(x => E)',
          '(() => {S})',
          '[...E]',
          'E in E',
          '(function(){S})',
          'E < E',
          '-(E)',
          '(a /= E)',
          '({a, class: E})',
          '(a ?? E)',
          '({a(){S}} / E)',
          '[{} / E]',
          '(function(){} / E)',
          '(class {} / E)',
          '(a ? b : {} / E)',
        ],
        holes,
      ),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      oneOf(['E;', 'x = E;', "// '\n"], holes),
      oneOf(
        [
          'if (E) {S} else E;',
          'if (E) E;',
          'while (E) E;',
          '{S} E;',
          'function g(){S return E} E;',
          'for (x of E) E;',
          'for (const x of E) {S}',
          'do {S} while (E); E;',
          'switch (E) { case E: {S} E; default: E }',
          'try {S} catch {S} E;',
          'l: {S} E;',
          '{class K { m(){S} } E;}',
        ],
        holes,
      ),
    ),
    program: fc.array(tie('statement'), { maxLength: 3 }).map((parts) => parts.join('\n')),
  };
});

test(
  'the JavaScript tracker agrees with acorn on generated programs',
  () => {
    const property = fc.property(program, (code) => {
      try {
        compareWithAcorn(code);
      } catch (error) {
        fc.pre(!(error instanceof SyntaxError));
        throw error;
      }
    });
    fc.assert(property, fuzz(1500));
  },
  HOUR,
);

test.each([
  'handlebars/dist/handlebars.min.js',
  'bootstrap/dist/js/bootstrap.bundle.min.js',
  'nunjucks/browser/nunjucks.min.js',
  'acorn',
])('the JavaScript tracker agrees with acorn on all of %s', (name) => {
  expect(
    compareWithAcorn(fs.readFileSync(createRequire(import.meta.url).resolve(name), 'utf8')),
  ).toBeGreaterThan(10_000);
});
