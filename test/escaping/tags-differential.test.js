// Generates tags out of branches, quotes and unquoted values. `npm run fuzz` runs this for much longer.
import fc from 'fast-check';
import { parse, serialize } from 'parse5';
import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { nodesOf } from '../support/dom.js';
import { fuzz } from '../support/index.js';
import { both, helpers } from '../support/reference.js';

const HOUR = 3_600_000;

const text = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const joined = (part, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(''));

const flag = fc.constantFrom('a', 'b', 'c');
const flags = fc.record({ a: fc.boolean(), b: fc.boolean(), c: fc.boolean() });
const pad = fc.constantFrom('', '', ' ', '\n  ');
const space = fc.constantFrom(' ', '\n  ');
const either = (part) => text`{{#if ${flag}}}${part}{{else}}${part}{{/if}}`;
/** A helper may run both of its blocks, so each must be able to follow the other. */
const byHelper = (part) => text`{{#same ${flag} true}}${part}{{else}}${part}{{/same}}`;
const maybe = (part) =>
  fc.oneof(text`{{#if ${flag}}}${part}{{/if}}`, text`{{#unless ${flag}}}${part}{{/unless}}`);

const word = fc.constantFrom('x', '/y', '{{n}}', '{{word}}');
const unquoted = joined(fc.oneof(word, either(word)), 2);
const quoted = (content) => fc.oneof(text`"${content}"`, text`'${content}'`);
const inQuotes = joined(fc.oneof(word, either(word), maybe(word), byHelper(word)), 3);
const plainValue = fc.oneof(unquoted, quoted(inQuotes));
const value = fc.oneof(plainValue, either(text`${pad}${plainValue}${pad}`));

const plainName = fc.constantFrom('class', 'title', 'href', 'src', 'srcset', 'maxlength', 'data-x');
const name = fc.oneof(
  plainName,
  either(plainName),
  text`${maybe(fc.constant('data-'))}${plainName}`,
);
const attribute = fc.oneof(
  { weight: 4, arbitrary: text`${name}${pad}=${pad}${value}` },
  fc.constantFrom('hidden', '{{bare}}', '{{none}}'),
  text`${either(text`${plainName}="`)}${inQuotes}"`,
  text`${maybe(fc.constant('data-'))}${fc.constantFrom('style="top: {{n}}px"', 'onclick="f({{n}})"')}`,
);
const spaced = fc.oneof(
  text`${space}${attribute}`,
  text`${space}${maybe(attribute)}`,
  text`${space}${either(attribute)}`,
  maybe(text`${space}${attribute}`),
  byHelper(text`${space}${attribute}`),
);
const element = fc.constantFrom('a', 'img', 'input');
const tag = text`<${fc.oneof(element, either(element))}${joined(spaced, 3)}${pad}>{{word}}`;

const domOf = (html) => serialize(parse(html));

test(
  'generated tags give the DOM of Handlebars for harmless data',
  async () => {
    const bare = fc.constantFrom('checked', ' checked', 'checked disabled');
    const property = fc.asyncProperty(tag, flags, bare, async (source, chosen, bare) => {
      const { ours, theirs } = await both(source, { ...chosen, bare, n: 5, word: 'w' });
      expect(ours.error).toBeUndefined();
      expect(domOf(ours.html)).toBe(domOf(theirs.html));
    });
    await fc.assert(property, fuzz(200));
  },
  HOUR,
);

/** Pieces in any order, so that branches disagree about quotes, tags and comments. */
const scrap = fc.constantFrom(
  ...['<a ', '<img ', '<a', '>', ' ', ' ', '"', '"', "'", '=', 'x', '/', '<!--', '-->'],
  ...['href=', 'href="', ' src="', 'srcset="', 'title=', ' title="', "title='", 'data-'],
  ...['{{v}}', '{{v}}', '{{v}}', '{{w}}', '{{w}}', '{{none}}'],
);
const scraps = joined(scrap, 3);
const jumble = text`<a ${joined(fc.oneof(scraps, maybe(scraps), either(scraps)), 4)}`;

const attack = fc.constantFrom(
  ...[
    '',
    'javascript:evil',
    'java',
    'script:evil',
    'x onevil=1',
    ' onevil',
    '" onevil="',
    "' onevil='",
  ],
  ...[
    '><evil>',
    '--><evil>',
    '--',
    'id="a" onevil="b"',
    'id="a',
    'title="a b"',
    ' hidden',
    '/onevil',
  ],
);

const isAttacked = ({ nodeName, attrs = [] }) =>
  nodeName === 'evil' ||
  attrs.some(
    ({ name, value }) =>
      name.startsWith('onevil') || (/^(href|src)$/.test(name) && /^\s*javascript:/.test(value)),
  );

test(
  'however branches disagree, a value is refused or stays harmless',
  async () => {
    const property = fc.asyncProperty(
      jumble,
      flags,
      attack,
      attack,
      async (start, chosen, v, w) => {
        // Whatever is open, this closes it.
        const engine = createEngine({ helpers, templates: { t: `${start} '">'">'">-->` } });
        const html = await engine.renderTemplate('t', { ...chosen, v, w }).catch(({ code }) => {
          expect(code).toMatch(/^(UNKNOWN_PLACE|UNSAFE_VALUE)$/);
        });
        fc.pre(html !== undefined);
        expect(nodesOf(html).some(isAttacked), html).toBe(false);
      },
    );
    await fc.assert(property, fuzz(400));
  },
  HOUR,
);
