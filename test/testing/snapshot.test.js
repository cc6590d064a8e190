import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import fs from 'fs-extra';
import { createEngine } from 'renderables';
import { matchFile, snapshot } from 'renderables/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { folder, fuzz, projectDir } from '../support/index.js';

afterEach(() => vi.unstubAllEnvs());

const raw = createEngine({ templates: { raw: '{{{html}}}' } });
const of = (html, options) => snapshot(raw, { template: 'raw', data: { html } }, options);

test('other delays, nonce, time zone, line ends and asset contents give the same snapshot', async () => {
  async function take(delay, nonce, zone, lineEnd) {
    vi.stubEnv('TZ', zone);
    const page =
      '{{@scripts}}\n<pre>a\nb</pre><script nonce="{{@nonce}}">\n  f({{@nonce}});\n</script>\n{{@body}}';
    const engine = createEngine({
      assets: { dirs: folder({ 'a.js': zone }) },
      templates: {
        page: page.replaceAll('\n', lineEnd),
        list: '{{render _Array}}',
        item: '<p>{{n}} {{formatDate at timeStyle="short"}} {{formatRelative at}} {{formatNumber 1000.5}}</p>',
        dates: '{{date}}|{{formatDate "2026-01-15T23:30" timeStyle="short"}}',
      },
    });
    expect(await snapshot(engine, { template: 'dates', data: { date: new Date(0) } })).toBe(
      'Thu, 01 Jan 1970 00:00:00 GMT|11:30 PM\n',
    );
    const children = [0, 1].map((n) => ({
      template: 'item',
      data: () => sleep(n ? 0 : delay, { n, at: '2026-01-15T10:00:00Z' }),
    }));
    return snapshot(
      engine,
      { template: 'list', aggregate: 'array', children, scripts: ['a.js'] },
      { nonce, layout: 'page' },
    );
  }
  const first = await take(0, undefined, 'UTC', '\n');
  expect(await take(15, 'other', 'Asia/Tokyo', '\r\n')).toBe(first);
  expect(first).toBe(
    '<script src="/assets/a.js"></script>\n<pre>a\nb</pre>\n<script>f("nonce");</script>\n' +
      '<p>0 10:00 AM 2 hours ago 1,000.5</p>\n<p>1 10:00 AM 2 hours ago 1,000.5</p>\n',
  );
});

test('one changed cell of 50 rows is one changed line, and rows stay rows', async () => {
  const rows = (text) =>
    Array.from(
      { length: 50 },
      (_, i) => `<tr><td>${i}</td><td>${i === 20 ? text : 'x'}</td></tr>`,
    ).join('');
  const [before, after] = [
    (await of(rows('x'))).split('\n'),
    (await of(rows('<b>a</b> <i>longer</i>'))).split('\n'),
  ];
  expect(before.slice(0, 4)).toEqual(['<tr>', '  <td>0</td>', '  <td>x</td>', '</tr>']);
  expect(after.filter((line, index) => line !== before[index])).toEqual([
    '  <td><b>a</b> <i>longer</i></td>',
  ]);
});

test.each([
  ['<ul><li>a b</li></ul>', '<ul>\n  <li>\n    a\n    b\n  </li>\n</ul>'],
  ['<p><a>x</a></p>', '<p>\n <a>\n x\n </a>\n</p>'],
  ['<a id=a class="b c" hidden>&quot;', "<A hidden='' class=' b\n c' id='a'>\"</a>"],
  ['<p x-data="{\n  a: 1 }">', '<p x-data="{\n      a: 1 }">'],
  ['a<br>b', 'a <br>\n b'],
  [
    '<script>\nif (a) {\n  b;\n}\n</script>',
    '<script>\n    if (a) {\n      b;\n    }\n  </script>',
  ],
])('%j is the same as %j', async (a, b) => {
  expect(await of(b)).toBe(await of(a));
});

test.each([
  ['<pre>a b</pre>', '<pre>a  b</pre>'],
  ['<pre>a</pre>', '<pre>\n\na</pre>'],
  ['<pre><b>a</b></pre>', '<pre><b>a </b></pre>'],
  ['<textarea>a</textarea>', '<textarea>a </textarea>'],
  ['<p style="white-space: pre">a b</p>', '<p style="white-space: pre">a  b</p>'],
  ['<b>a</b><i>b</i>', '<b>a</b> <i>b</i>'],
  ['<img><img>', '<img>\n<img>'],
  ['a<!---->b', 'a<!----> b'],
  ['a b', 'a&nbsp;b'],
  ['<b>', '&lt;b&gt;'],
  ['<input value="a b">', '<input value="a  b">'],
  ['<template><p>a</p></template>', '<template><p>b</p></template>'],
  ['<a href="/x.0123456789.js">', '<a href="/x.js">'],
])('%j differs from %j', async (a, b) => {
  expect(await of(b)).not.toBe(await of(a));
});

test('a snapshot of a snapshot is the same, so its layout adds nothing that a reader would see', () => {
  const wrap = (tags, inner) =>
    fc.tuple(fc.constantFrom(...tags), inner).map(([tag, html]) => `<${tag}>${html}</${tag}>`);
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.array(tie('node'), { maxLength: 4 }).map((parts) => parts.join('')),
    node: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        'a',
        ' ',
        '\n ',
        '<br>',
        '<img>',
        '<!-- c -->',
        '<input type=hidden>',
        '<pre>\n\n x </pre>',
        '&lt;',
      ),
      wrap(['div', 'span', 'label', 'object', 'section'], tie('nodes')),
    ),
  }));
  return fc.assert(
    fc.asyncProperty(nodes, async (html) => {
      const once = await of(html);
      expect(await of(once)).toBe(once);
    }),
    fuzz(500),
  );
});

test('a selector, masks, a fragment and an outline', async () => {
  const html =
    '<h1>Hi</h1><p id="u17" class="x">At 10:42, <b>key</b> by Ann</p><pre><i class="x">a  b</i></pre>';
  expect(await of(html, { selector: '.x', mask: [/\d+/, 'Ann', { selector: 'b' }] })).toBe(
    '<p class="x" id="u[masked]">At [masked]:[masked], <b>[masked]</b> by [masked]</p>\n<i class="x">a  b</i>\n',
  );
  await expect(of(html, { selector: 'table' })).rejects.toThrow(
    'Nothing matches the selector "table"',
  );

  const part = {
    name: 'Part',
    id: 'p',
    template: 'raw',
    data: { html: 'in' },
    scripts: ['a.js'],
    breadcrumbs: [{ text: 'B', href: '/b' }],
  };
  expect(await snapshot(raw, { children: [part] }, { id: 'p', outline: true })).toBe(
    '<!--\nPart (raw) #p; breadcrumbs: "B" /b; scripts: a.js\n-->\nin\n',
  );
});

test('rows stay rows after other elements, and a mask hides a token', async () => {
  const html =
    '<div>a</div><tr><td><table><tr><td>b</td></tr></table></td></tr><template><input value="123"></template>';
  expect((await of(html, { mask: { selector: 'input' } })).replace(/\n */g, '')).toBe(
    '<div>a</div><tr><td><table><tbody><tr><td>b</td></tr></tbody></table></td></tr><template><input value="[masked]"></template>',
  );
});

test('it neither reads nor fills the cache', async () => {
  const cached = (html) => ({ template: 'raw', data: { html }, cache: { key: 'k', ttl: 60_000 } });
  await snapshot(raw, cached('first'));
  expect([await raw.render(cached('second')), await snapshot(raw, cached('third'))]).toEqual([
    'second',
    'third\n',
  ]);
});

test('snapshot files of format 1 still match', async () => {
  const stored = fs.readFileSync(join(projectDir, 'test/formats/snapshot-1.html'), 'utf8');
  expect(await of(stored)).toBe(stored);
});

describe('matchFile', () => {
  test('it writes a new file, shows a diff, and updates on request', async () => {
    vi.stubEnv('CI', 'false');
    const file = join(folder(), 'new/a.html');
    expect([await matchFile(file, 'a\nb\n'), await matchFile(file, 'a\nb\n')]).toEqual([
      'written',
      'same',
    ]);
    await expect(matchFile(file, 'a\nc\n')).rejects.toThrow(' a\n-b\n+c');
    await matchFile(file, 'c\n', { update: true });
    vi.stubEnv('UPDATE_SNAPSHOTS', '1');
    await matchFile(file, 'd\n');
    expect(fs.readFileSync(file, 'utf8')).toBe('d\n');
  });

  test('it never writes in CI, and reads a file as editors save it', async () => {
    vi.stubEnv('CI', 'true');
    const dir = folder({ 'a.html': '\ufeffa\r\nb' });
    expect(await matchFile(join(dir, 'a.html'), 'a\nb\n')).toBe('same');
    await expect(matchFile(join(dir, 'a.html'), 'c', { update: true })).rejects.toThrow(
      'Nothing is written in CI',
    );
    await expect(matchFile(join(dir, 'b.html'), 'c')).rejects.toThrow('There is no snapshot');
    expect(fs.readdirSync(dir)).toEqual(['a.html']);
  });

  test.each([
    ['Azure Pipelines', { TF_BUILD: 'True' }],
    ['Jenkins', { JENKINS_URL: 'http://localhost/', BUILD_ID: '7' }],
    ['TeamCity', { TEAMCITY_VERSION: '2025.1' }],
    ['CodeBuild', { CODEBUILD_BUILD_ARN: 'arn' }],
  ])('%s is CI, unless CI=false', async (_, variables) => {
    for (const variable of Object.entries({ CI: '', ...variables })) vi.stubEnv(...variable);
    const file = join(folder(), 'a.html');
    await expect(matchFile(file, 'a')).rejects.toThrow('Nothing is written in CI');
    expect(fs.existsSync(file)).toBe(false);
    vi.stubEnv('CI', 'false');
    expect(await matchFile(file, 'a')).toBe('written');
  });
});

const TOKEN = '<input type="hidden" name="_once" value="x1">';

test.each([
  [`<form>\n  ${TOKEN}\n  <button>Go</button>\n</form>`, '<form>\n  <button>Go</button>\n</form>'],
  [`<form>a ${TOKEN} b${TOKEN}c</form>`, '<form>a bc</form>'],
  [`<template><form>${TOKEN}</form></template>`, '<template><form></form></template>'],
  ['<form action="/a?_once=x1"></form>', '<form action="/a"></form>'],
  ['<form action="?_once=x1"></form>', '<form></form>'],
  ['<form action="/a?b=%20&amp;_once=x1&amp;c#d"></form>', '<form action="/a?b=%20&c#d"></form>'],
  ['<button formaction="/a?_once=x1&b=2"></button>', '<button formaction="/a?b=2"></button>'],
])('the one-time token of %j is left out', async (html, without) => {
  expect(await of(html)).toBe(await of(without));
});

test.each([
  '<input name="_once">',
  '<a href="/a?_once=1"></a>',
  '<form action="/a?not_once=1#?_once=1"></form>',
  '<form action="/a?"></form>',
])('%s is no token, and stays', async (html) => {
  expect(await of(html)).toBe(`${html}\n`);
});
