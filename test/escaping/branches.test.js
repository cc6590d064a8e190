import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { failure, render } from '../support/index.js';
import { both } from '../support/reference.js';

test.each([
  '<a href= {{#if a}} "/x" {{else}} "/y" {{/if}}>',
  '<a href={{#if a}} /x {{else}} {{n}} {{/if}} id=z>',
  '<a href=\n  {{#if a}} "/x" {{/if}}\n  {{#unless a}} "/y" {{/unless}}>',
  '<input {{#if a}}maxlength={{n}}{{/if}}>',
  '<input {{#if a}}min={{n}}{{/if}} {{#unless a}}max={{n}}{{/unless}} required>',
  '<input value={{#if a}}"x"{{else}}{{n}}{{/if}} id=z>',
  '<a {{#if a}}href={{else}}title={{/if}} "{{n}}">',
  '<img {{#if a}}data-{{/if}}srcset="{{n}}">',
  '<img alt="/?" {{#if a}}src{{else}}srcset{{/if}}="{{n}}">',
  '<a href="/?q={{n}}"></a>{{#if a}}<img src="{{else}}<img data-src="{{/if}}{{url}}">',
  '<p {{#if a}}data-{{/if}}style="top: {{n}}px" {{#if a}}data-{{/if}}onclick="f({{n}})">',
  '<{{#if a}}a href="{{n}}"{{/if}} class="{{n}}">{{n}}',
  '{{#if a}}<!--{{/if}} <a href="{{n}}">{{n}}</a><script>f({{n}});</script> <!-- -->',
  '<input {{#same a true}}size={{n}}{{/same}} id=z>',
])('%j gives the bytes of Handlebars', async (source) => {
  for (const a of [true, false]) {
    const { ours, theirs } = await both(source, { a, n: 5, url: '/a?b&c' });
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

const JS = 'javascript:x()';

test.each([
  ['<img {{#if a}}data-{{/if}}srcset="{{v}}">', JS, '"about:invalid">'],
  ['{{#if a}}<a href="{{else}}<a title="{{/if}}{{v}}">', JS, '"about:invalid">'],
  ['<a {{#if a}}href{{else}}srcset{{/if}}="{{v}}">', JS, '"about:invalid">'],
  ['<p {{#if a}}data-{{/if}}style="top: {{v}}">', '0; left: 0', 'top: invalid">'],
  ['<p {{#if a}}data-{{/if}}onclick="f({{v}})">', 'g()', 'f(&quot;g()&quot;)">'],
  ['<p class={{#if a}}"{{/if}}x{{v}}">', 'a b"', 'a&#x20;b&quot;">'],
  [`<a {{#if a}}href='/x{{/if}} href="{{v}}"'>`, JS, `javascript%3Ax()"'>`],
])('%s escapes %j for the stricter branch', async (source, v, end) => {
  for (const a of [true, false])
    expect((await render(source, { a, v })).slice(-end.length)).toBe(end);
});

test('rendered HTML is refused where it may not be between tags', async () => {
  const engine = createEngine({
    templates: { b: '<b>', t: '{{#if a}}<p title="{{/if}}{{B._Render}}">' },
  });
  const children = [{ name: 'B', template: 'b', immediate: true }];
  expect((await failure(engine.render({ template: 't', children }))).code).toBe('UNKNOWN_PLACE');
});
