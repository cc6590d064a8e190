import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzz } from '../support/index.js';
import { both } from '../support/reference.js';
import { templates, value } from './generated.js';
import { sample } from './sample.js';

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
  const { ours, theirs } = await both(source, sample, { extra });
  expect(theirs.error).toBeUndefined();
  expect(ours).toEqual(theirs);
});

test.each(['<text>', '', 0, 7, true, false])('the context may be %j', async (context) => {
  const source = '{{this}}|{{@root}}|{{length}}|{{#if this}}y{{/if}}|{{upper .}}|{{> leaf}}';
  const { ours, theirs } = await both(source, context, { partials: { leaf: '{{this}}' } });
  expect(theirs.error).toBeUndefined();
  expect(ours).toEqual(theirs);
});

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
