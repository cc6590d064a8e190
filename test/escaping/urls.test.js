import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { attributeOf } from '../support/dom.js';
import { render } from '../support/index.js';

const SVG = 'data:image/svg+xml,%3Csvg/%3E';

test.each([
  ['<a href="{{v}}">', 'sms:+123'],
  ['<img src="{{v}}">', 'cid:logo@mail'],
  ['<td background="{{v}}">', 'cid:logo'],
  ['<img src="{{v}}">', SVG],
  ['<source srcset="{{v}} 2x">', SVG],
  ['<p style="background: url({{v}})">', SVG],
  ['<img src="data:image/svg+xml;base64,{{v}}">', 'PHN2+/8'],
  ['<img srcset="{{v}} 2x">', 'a.png 1x, b.png'],
  ['<a ping="{{v}}">', '/a /b'],
])('%s passes %j', async (source, v) => {
  expect(await render(source, { v })).toBe(source.replace('{{v}}', v));
});

test.each([
  '<a href="{{v}}">',
  '<iframe src="{{v}}">',
  '<embed src="{{v}}">',
  '<object data="{{v}}">',
  '<svg><use href="{{v}}">',
  '<svg><set to="{{v}}">',
  '<iframe {{attrs src=v}}>',
  '{{#if a}}<img{{else}}<iframe{{/if}} src="{{v}}">',
  '<img {{#if a}}srcset{{else}}href{{/if}}="{{v}}">',
])('%s keeps SVG data out', async (source) => {
  expect(await render(source, { v: SVG })).toContain('"about:invalid"');
});

test.each([
  ['srcset="{{v}} 2x"', 'a b.png', 'a%20b.png 2x'],
  ['srcset="{{v}} {{w}}w"', 'Lee, Ann 2x', 'Lee,%20Ann%202x 9w'],
  ['srcset="a.png 1x, {{v}}?w={{w}} 2x"', 'a b.png', 'a.png 1x, a%20b.png?w=9 2x'],
  ['srcset="{{v}}"', 'a b.png 1x, c d.png 1.5x', 'a%20b.png 1x, c%20d.png 1.5x'],
  [
    'srcset="{{v}} 2x"',
    'data:image/svg+xml,<g style="a:b; c:d"/>',
    'data:image/svg+xml,<g%20style="a:b;%20c:d"/> 2x',
  ],
  ['{{attrs srcset=v}}', 'a b.png 2x', 'a%20b.png 2x'],
])('%s encodes the spaces in the URLs of %j', async (attribute, v, expected) => {
  expect(attributeOf(await render(`<img ${attribute}>`, { v, w: 9 }), 'srcset')).toBe(expected);
});

test.each([
  '<a href="{{v}}">',
  '<a href="{{scheme}}:1">',
  '<a {{attrs href=v}}>',
  '<img srcset="{{v}} 2x">',
  '<p style="a: url({{v}})">',
])('urlSchemes admits a scheme in %s, for its own engine', async (source) => {
  const data = { v: 'geo:1', scheme: 'geo' };
  expect(await render(source, data, { urlSchemes: ['GEO'] })).toContain('geo:1');
  expect(await render(source, data)).not.toContain('geo:1');
});

test.each([
  [['javascript']],
  [['JavaScript']],
  [['javascript:']],
  [['java\tscript']],
  [['data']],
  [[1]],
  ['geo'],
])('urlSchemes refuses %j', (urlSchemes) => {
  expect(() => createEngine({ urlSchemes })).toThrow(/`urlSchemes` must be/);
});

test('cached HTML passes only between engines with the same schemes', async () => {
  const cacheStore = new Map();
  const link = (urlSchemes, v) =>
    createEngine({ cacheStore, urlSchemes, templates: { a: '<a href="{{v}}">' } }).render({
      template: 'a',
      data: { v },
      cache: { key: 'a', ttl: 60_000 },
    });
  expect(await link(['geo', 'slack'], 'geo:1')).toBe('<a href="geo:1">');
  expect(await link(['slack', 'geo'], 'geo:2')).toBe('<a href="geo:1">');
  expect(await link(undefined, 'geo:3')).toBe('<a href="about:invalid">');
  expect(await link([], '/other')).toBe('<a href="about:invalid">');
});
