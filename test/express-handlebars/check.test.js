import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { create } from 'renderables/express-handlebars';
import { describe, expect, test } from 'vitest';
import { nodesOf } from '../support/dom.js';
import { cli, folder, fuzz } from '../support/index.js';

const KINDS = { 'Unsafe in both': 'raw', 'Unsafe now': 'unsafe', 'To change': 'changes' };

/** Checks each source as a file of its own, and gives what was said of each. */
function check(sources, more = {}) {
  const files = Object.fromEntries(sources.map((source, index) => [`views/${index}.hbs`, source]));
  const { stdout, stderr } = cli(folder({ ...files, ...more }), ['check', '--escaping']);
  expect(stderr).toBe('');
  const found = sources.map(() => []);
  let kind;
  for (const line of stdout.split('\n')) {
    kind = Object.entries(KINDS).find(([heading]) => line.startsWith(heading))?.[1] ?? kind;
    const [, index, site, reason] = /^views.(\d+)\.hbs:(\d+:\d+): (.*)/.exec(line) ?? [];
    found[index]?.push({ kind, site, reason });
  }
  return found;
}

const helpers = {
  toJson: (value) => JSON.stringify(value),
  encode: encodeURIComponent,
  add: (a, b) => a + b,
};

function render(escaping, source, data) {
  return create({ escaping })._compileTemplate(source)(data, { helpers });
}

/** What a browser makes of a page: its nodes, the addresses that URLs stand for, and what scripts give. */
function meaningOf(html) {
  const run = (code) => {
    const seen = [];
    const box = {};
    runInNewContext(code, { f: (...args) => seen.push(args), box });
    return JSON.stringify([seen, box]);
  };
  const attributeOf = ({ name, value }) => {
    if (name === 'onclick') return run(value);
    if (name !== 'href' && name !== 'src') return value;
    const { protocol, host, pathname, searchParams, hash } = new URL(
      value,
      'https://site.example/',
    );
    return [protocol, host, decodeURI(pathname), [...searchParams], decodeURI(hash)];
  };
  return nodesOf(html).map(({ nodeName, attrs = [], value, data, parentNode }) => [
    nodeName,
    attrs.map((attr) => [attr.name, attributeOf(attr)]),
    parentNode?.nodeName === 'script' ? run(value) : (value ?? data),
  ]);
}

function meaning(...args) {
  try {
    return meaningOf(render(...args));
  } catch {
    return 'fails';
  }
}

/** A template, data with which it would change, a part of the advice, and the template once rewritten. */
const CHANGES = [
  [
    '<a onclick="f({{toJson o}})">',
    { o: { a: 1 } },
    "JSON.parse('{{toJson o}}')",
    `<a onclick="f(JSON.parse('{{toJson o}}'))">`,
  ],
  [
    '<script>f({{price}} + 1)</script>',
    { price: '9.50' },
    "Number('{{price}}')",
    "<script>f(Number('{{price}}') + 1)</script>",
  ],
  ['<a href="?q={{encode q}}">', { q: 'a b' }, 'write {{q}}', '<a href="?q={{q}}">'],
  [
    '<script>f({{on}} ? 1 : 2)</script>',
    { on: 'false' },
    "'{{on}}' === 'true'",
    "<script>f('{{on}}' === 'true' ? 1 : 2)</script>",
  ],
  [
    '<script>f([{{list}}])</script>',
    { list: [1, 2] },
    "JSON.parse('[{{list}}]')",
    "<script>f(JSON.parse('[{{list}}]'))</script>",
  ],
  [
    '<script>f("{{v}}".split("&quot;"))</script>',
    { v: 'a"b' },
    'Replace those first',
    `<script>f("{{v}}".replaceAll("&quot;", '"').split('"'))</script>`,
  ],
  [
    "<a href='?q={{encode q}}'>",
    { q: "O'Neil & co" },
    '{{{encode q}}} between double quotes',
    '<a href="?q={{{encode q}}}">',
  ],
  ['<a href="/s?{{more}}">', { more: 'a=1&b=2' }, '{{{more}}}', '<a href="/s?{{{more}}}">'],
  ['<a href="/s?a=1{{more}}">', { more: '&b=2' }, '{{{more}}}', '<a href="/s?a=1{{{more}}}">'],
  [
    '<a href="https://{{rest}}">',
    { rest: 'a.example/?b', url: 'https://a.example/?b' },
    'href="{{url}}"',
    '<a href="{{url}}">',
  ],
  ['<a href="/en{{page}}">', { page: '/a?b' }, '{{{page}}}', '<a href="/en{{{page}}}">'],
  [
    '<p style="{{declarations}}">',
    { declarations: 'color: red', color: 'red' },
    'color: {{color}}',
    '<p style="color: {{color}}">',
  ],
  [
    '<p style="{{#if no}}top: 0{{else}}{{more}}{{/if}}">',
    { more: 'top: 0' },
    '{{{more}}}',
    '<p style="{{{more}}}">',
  ],
  [
    '<p style="background: {{v}}">',
    { v: 'url(a.png)', address: 'a.png' },
    "url('{{address}}')",
    `<p style="background: url('{{address}}')">`,
  ],
  ['<a onclick="{{code}}">', { code: 'f(1)' }, '{{{code}}}', '<a onclick="{{{code}}}">'],
  [
    "<script>box.innerHTML = '{{v}}'</script>",
    { v: '<b>' },
    "'<span>{{v}}</span>'",
    "<script>box.innerHTML = '<span>{{v}}</span>'</script>",
  ],
  [
    "<script>const m = '{{v}}'; ({ html: f }).html(m)</script>",
    { v: '<b>' },
    '.text()',
    "<script>f('<span>{{v}}</span>')</script>",
  ],
  [
    '<script>f(/{{v}}/.test("b"))</script>',
    { v: 'a|b' },
    "new RegExp('{{v}}')",
    `<script>f(new RegExp('{{v}}').test("b"))</script>`,
  ],
  ['<script>f(box.{{v}})</script>', { v: 'a?.b' }, "['{{v}}']", "<script>f(box['{{v}}'])</script>"],
  ['<p class={{v}}>', { v: 'a b' }, '"{{v}}"', '<p class="{{v}}">'],
  ['<input {{v}}>', { v: 'value="a"' }, '{{{v}}}', '<input {{{v}}}>'],
  ['<p>1 <{{v}}</p>', { v: 2 }, '&lt;', '<p>1 &lt;{{v}}</p>'],
  [
    '<iframe srcdoc="{{v}}"></iframe>',
    { v: '<b>', url: '/a' },
    'src="{{url}}"',
    '<iframe src="{{url}}"></iframe>',
  ],
];

test('each change is listed with its place and a rewrite, which passes and means the same in both modes', () => {
  const before = check(CHANGES.map(([source]) => source));
  const after = check(CHANGES.map((one) => one[3]));
  for (const [index, [source, data, advice, rewritten]] of CHANGES.entries()) {
    expect(meaning('contextual', source, data), source).not.toEqual(meaning('html', source, data));
    const site = `1:${source.search(/\{\{\w(?!lse)/) + 1}`;
    expect(before[index], source).toEqual([
      { kind: 'changes', site, reason: expect.stringContaining(advice) },
    ]);
    expect(
      after[index].map(({ kind }) => kind),
      rewritten,
    ).not.toContain('changes');
    expect(meaning('contextual', rewritten, data), rewritten).toEqual(
      meaningOf(render('html', rewritten, data)),
    );
  }
});

test('what is unsafe now is listed apart, and what is safe is not', () => {
  const cases = [
    ['<a href="{{v}}">', ['unsafe']],
    [`<a onclick="f('{{v}}')">`, ['unsafe']],
    ["<script>a.textContent = '{{v}}'; b.innerHTML = ''</script>", ['unsafe']],
    ['<a href="/s?page={{add n 1}}&q={{v}}">', ['unsafe', 'unsafe']],
    ['<a href="?page={{n}}{{#if more}}{{more}}{{/if}}">', ['unsafe', 'changes']],
    ['<a href="?q=a_{{n}}">', ['unsafe']],
    ['<p style="width: {{v}}%">', ['unsafe']],
    ['{{{v}}}<script>f({{{toJson v}}})</script>', ['raw', 'raw']],
    [`<a onclick="box.innerHTML = '{{v}}'">`, ['raw']],
    ['<p title="{{v}}">{{v}}<a href="/users/{{id}}/edit"><img src="/up/{{filePath}}">', []],
    ['{{#each l}}<a onclick="f({{@index}}, {{l.length}})">{{/each}}', []],
    [
      '<script>\n{{! escaping: ok }}\nf({{a}})\nf({{b}}) {{!-- escaping: ok --}}\nf({{c}})</script>',
      ['changes'],
    ],
    ['<a href="#tab{{n}}"><a href="/a/{{encodeURI v}}"><a href="/item{{itemId}}">', []],
    ['<script>\n{{! escaping: ok, since a > 0 }}\nf({{a}})</script>', []],
    ['{{* decorator}}', ['changes']],
    ['{{#if a}}', ['changes']],
    ['<a href="', ['changes']],
    ['<script>{{> nowhere}}</script>{{> registered}}', ['changes']],
    ['<script>{{> (name)}}</script>', ['changes']],
  ];
  const found = check(cases.map(([source]) => source));
  expect(cases.map(([source], index) => [source, found[index].map(({ kind }) => kind)])).toEqual(
    cases,
  );
});

test('partials and blocks are judged where they land', () => {
  const more = {
    'views/partials/frame.hbs': '<script>{{> @partial-block}}</script>',
    'views/partials/hook.hbs': '<script>{{> code}}</script>',
    'views/partials/fills.hbs': '<script>box.innerHTML = message</script>',
  };
  const found = check(
    [
      '\r\n  f({{a}})',
      '<script>{{> [0]}}</script>',
      '{{#> frame}}{{a}}{{/frame}}',
      '{{#> hook}}{{#*inline "code"}}{{a}}{{/inline}}{{/hook}}',
      "<script>message = '{{a}}'</script>{{> fills}}",
    ],
    more,
  );
  expect(found.map((list) => list.map(({ kind, site }) => `${kind} ${site}`))).toEqual([
    ['changes 2:5'],
    [],
    ['changes 1:13'],
    ['changes 1:31'],
    ['changes 1:20'],
  ]);
});

describe('the command', () => {
  const run = (files, ...args) => cli(folder(files), ['check', '--escaping', ...args]);

  test('says when there is nothing to change', () => {
    const files = { 'a/home.handlebars': '<p>{{a}}</p>', 'b/main.hbs': '{{{body}}}' };
    expect(run(files, '--views', 'a', '--views', 'b')).toMatchObject({
      status: 0,
      stdout: "Nothing to change in 2 templates. You can set escaping: 'contextual'.\n",
    });
  });

  test('fails while there is, however the file was saved', () => {
    const source = '<p>\r\n<a onclick="{{a}}">\r\n';
    const outputs = [source, `\uFEFF${source}`, Buffer.from(`\uFEFF${source}`, 'utf16le')].map(
      (saved) => run({ 'views/a.hbs': saved }),
    );
    expect(outputs[0]).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/a\.hbs:2:13: \{\{a\}\} would/),
    });
    expect(outputs).toEqual([outputs[0], outputs[0], outputs[0]]);
  });

  test('fails without templates', () => {
    expect(run({ 'views/a.txt': '' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no templates'),
    });
  });
});

test('a template that it passes has the same DOM and script values in both modes, for harmless data', () => {
  const of = (...choices) => fc.constantFrom(...choices);
  const joined = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? of(part) : part)))
      .map((all) => all.join(''));
  const value = of(
    '{{a}}',
    '{{b}}',
    '{{{a}}}',
    '{{encode a}}',
    '{{toJson a}}',
    '{{#if b}}{{a}}{{/if}}',
    '{{a}}{{b}}',
    '{{a}}-{{b}}',
    '{{#each l}}{{@index}}{{/each}}',
  );
  const code = fc.oneof(
    joined('f(', value, ')'),
    joined("f('", of('', 'x ', '<b>'), value, "')"),
    joined('f(`', value, '`)'),
    joined('/* ', value, ' */'),
    joined('f(/x', value, '/.source)'),
  );
  const url = joined(
    of(
      '',
      '/',
      '/a/',
      '/a-',
      '/a',
      '?',
      '/?q=',
      '/?q=1&',
      '#',
      '#a',
      'https://a.example/',
      'mailto:',
    ),
    value,
    of('', '/x', '.png', '&z=1'),
  );
  const piece = fc.oneof(
    joined(of('<p>', '<textarea>', '<!-- ', '<title>'), value, ' --></title></textarea>'),
    joined('<p ', of('title="', 'style="', 'style="top: ', 'data-x="'), value, '">'),
    joined('<p ', of('', 'class=', 'a='), value, ' id=x>'),
    joined(of('<a href="', '<img src="'), url, '">'),
    joined('<a onclick="', code, '">'),
    joined('<script>', code, '</script>'),
    joined('<style>p { ', of('', 'color: '), value, ' }</style>'),
  );
  const { numRuns, seed } = fuzz(300);
  const sources = [...new Set(fc.sample(piece, { numRuns, seed }))];
  const found = check(sources);
  const passed = sources.filter((_, index) => found[index].every(({ kind }) => kind !== 'changes'));
  expect(passed.length).toBeGreaterThan(sources.length / 3);
  expect(passed.length).toBeLessThan(sources.length * 0.8);

  const harmless = ['Ann Lee', 'word', '9.50', 42, '', 'Zoë', 'a-b_c', true];
  const differing = passed.flatMap((source) => {
    const [html, contextual] = ['html', 'contextual'].map((escaping) =>
      create({ escaping })._compileTemplate(source),
    );
    return harmless.flatMap((a, index) => {
      const data = { a, b: harmless.at(index - 3), l: [1] };
      const [now, then] = [html, contextual].map((template) => template(data, { helpers }));
      // An empty value that turns a path into a host is not harmless.
      if (now === then || now.includes('="//')) return [];
      return JSON.stringify(meaningOf(now)) === JSON.stringify(meaningOf(then))
        ? []
        : [[source, now, then]];
    });
  });
  expect(differing).toEqual([]);
}, 3_600_000);
