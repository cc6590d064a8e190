import { expect, test } from 'vitest';
import { failure, render } from '../support/index.js';

const now = new Date('2026-03-01T23:30:00Z');
const data = {
  now,
  n: 1234.5,
  none: [],
  o: { a: 1 },
  q: 'a&b c',
  earlier: now.getTime() - 7_300_000,
};
const locals = { locale: 'en-GB', timeZone: 'Asia/Tokyo', now };

test.each([
  [
    '{{eq 1 1}} {{eq 1 "1"}} {{ne 1 2}} {{lt 1 2}} {{lte 2 2}} {{gt 1 2}} {{gte 2 2}}',
    'true false true true true false true',
  ],
  [
    '{{or missing none "x"}} {{and 1 "y"}} {{and 0 1}} {{not none}} {{#if (or 0 none)}}a{{/if}}',
    'x y 0 true ',
  ],
  ['{{json o}} {{{json o indent=1}}} {{json missing}}', '{&quot;a&quot;:1} {\n "a": 1\n} null'],
  ['{{{url "/m/" q "edit" q=q page=2 gone=null}}}', '/m/a%26b%20c/edit?q=a%26b%20c&page=2'],
  ['{{{url "/s?page=1&sort=n#top" page=2}}} {{{url "/s?a=1" a=null}}}', '/s?sort=n&page=2#top /s'],
  ['{{classes "btn" missing on=true off=none}}', 'btn on'],
  [
    '<a {{attrs o id=q hidden=true open=false aria-busy=false}}>',
    '<a a="1" id="a&amp;b c" hidden aria-busy="false">',
  ],
  [
    '<a {{attrs draggable=true spellcheck=false contentEditable=false ARIA-busy=true}}>',
    '<a draggable="true" spellcheck="false" contentEditable="false" ARIA-busy="true">',
  ],
  [
    '<a {{attrs translate=false autocomplete=false data-hx-boost=true data-turbo=false}}>',
    '<a translate="no" autocomplete="off" data-hx-boost="true" data-turbo="false">',
  ],
  [
    '<a{{attrs href="javascript:x" style="top: 1px; a: url(x)"}}>',
    '<a href="about:invalid" style="top: 1px; a: invalid">',
  ],
  [
    '{{formatNumber n}} {{formatNumber n locale="de"}} {{formatNumber 0.5 style="percent"}}',
    '1,234.5 1.234,5 50%',
  ],
  [
    '{{formatDate now}}|{{formatDate now timeStyle="short"}}|{{formatDate "2026-03-01"}}',
    '2 Mar 2026|08:30|1 Mar 2026',
  ],
  ['{{formatRelative earlier}}|{{formatRelative now}}', '2 hours ago|now'],
  ['[{{formatDate null}}{{formatNumber null}}{{formatRelative missing}}]', '[]'],
  ['{{asset "logo.png"}} {{@locals.locale}}', 'logo.png en-GB'],
])('%s', async (source, expected) => {
  expect(await render(source, data, {}, { locals })).toBe(expected);
});

test.each([
  ['{{formatDate "01/02/2026"}}', 'ISO 8601'],
  ['{{formatDate "2026-02-31"}}', 'ISO 8601'],
  ['{{url "/u" missing "edit"}}', 'segment 1 is empty'],
  ['{{formatNumber "many"}}', 'not a number'],
  ['{{eq 1}}', '2 arguments'],
  ['{{#eq 1 1}}a{{/eq}}', '{{#if (eq …)}}'],
  ['<a {{attrs onclick=q}}>', 'holds code'],
  ['{{formatDat now}}', 'Did you mean "formatDate"?'],
])('%s is a clear error', async (source, words) => {
  expect((await failure(render(source, data))).message).toContain(words);
});

test("the user's helpers override ours", async () => {
  expect(
    await render(
      '{{json 1}} {{render 1}}',
      {},
      { helpers: { json: () => 'a', render: () => 'b' } },
    ),
  ).toBe('a b');
});

test('log goes to the logger', async () => {
  const seen = [];
  const logger = { error() {}, warn: (...values) => seen.push(values) };
  expect(await render('{{log "a" n level="warn"}}', data, { logger })).toBe('');
  expect(seen).toEqual([['a', 1234.5]]);
});

test('a helper that is undefined is absent', async () => {
  const helpers = { a: undefined, json: undefined };
  expect(await render('{{a}} {{json 1}}', { a: 'field' }, { helpers })).toBe('field 1');
  await expect(render('{{a 1}}', {}, { helpers })).rejects.toThrow(/helper "a"/);
});
