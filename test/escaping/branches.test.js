import { expect, test } from 'vitest';
import { render } from '../support/index.js';
import { both } from '../support/reference.js';

test.each([
  '<a href= {{#if a}} "/x" {{else}} "/y" {{/if}}>',
  '<a href={{#if a}} /x {{else}} {{n}} {{/if}} id=z>',
  '<a href=\n  {{#if a}} "/x" {{/if}}\n  {{#unless a}} "/y" {{/unless}}>',
  '<input {{#if a}}maxlength={{n}}{{/if}}>',
  '<input {{#if a}}min={{n}}{{/if}} {{#unless a}}max={{n}}{{/unless}} required>',
  '<input value={{#if a}}"x"{{else}}{{n}}{{/if}} id=z>',
  '<input {{#same a true}}size={{n}}{{/same}} id=z>',
])('%j gives the bytes of Handlebars', async (source) => {
  for (const a of [true, false]) {
    const { ours, theirs } = await both(source, { a, n: 5 });
    expect(theirs.error).toBeUndefined();
    expect(ours).toEqual(theirs);
  }
});

test.each([
  ['<p class={{#if no}}"x"{{/if}} id=z>', '<p class="" id=z>'],
  ['<p {{#if yes}}class={{no}}{{/if}} id=z>', '<p class="" id=z>'],
  ['<p class={{> blank}} id=z>', '<p class="" id=z>'],
  ['<p {{#if no}}a=1{{/if}}{{#if yes}}b={{no}}{{/if}} id=z>', '<p b="" id=z>'],
])('an empty value in %s leaves the next attribute alone', async (source, expected) => {
  expect(await render(source, { yes: true }, { templates: { blank: '' } })).toBe(expected);
});
