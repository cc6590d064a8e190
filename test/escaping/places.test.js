import { createEngine, SafeString } from 'renderables';
import { describe, expect, test } from 'vitest';
import { failure, render } from '../support/index.js';

const JS = 'javascript:x()';

test.each([
  ['<p title="{{v}}">{{v}}</p>', '<b>"', '<p title="&lt;b&gt;&quot;">&lt;b&gt;&quot;</p>'],
  ['<p class={{v}}>', 'a b', '<p class=a&#x20;b>'],
  ['<p class={{v}} id=x>', '', '<p class="" id=x>'],
  ['<p class={{v}}{{v}}px>', '', '<p class=px>'],
  ['<h{{v}}>a</h{{v}}>', 2, '<h2>a</h2>'],
  ['<option {{v}}>', 'selected', '<option selected>'],
  ['<option {{v}}>', ' selected', '<option  selected>'],
  ['<option {{v}}>', 'checked disabled', '<option checked disabled>'],
  ['<option {{v}}>', 'selected="selected"', '<option selected="selected">'],
  ['<option{{v}}{{w}}{{v}}>', ' selected', '<option selected selected>'],
  ['<input id="a"{{v}}>', ' readonly=readonly ', '<input id="a" readonly="readonly" >'],
  ['<input required{{v}}/>', ' maxlength=5', '<input required maxlength="5"/>'],
  ['<input{{#if v}} required{{/if}}{{v}}>', ' checked', '<input required checked>'],
  ['<input{{#if v}} required{{/if}}{{v}} id=a>', '', '<input id=a>'],
  ['<li {{v}}>', "class='a b' data-id=7", '<li class="a b" data-id="7">'],
  ['<option {{v}}>', '', '<option >'],
  ['<p data-{{v}}="1">', 'id', '<p data-id="1">'],
  ['<a href="{{v}}">', JS, '<a href="about:invalid">'],
  ['<a HREF=" {{v}}">', '\x01 JaVa\nScript:x', '<a HREF=" about:invalid">'],
  ['<a href="{{v}}">', 'mailto:a@example.com', '<a href="mailto:a@example.com">'],
  ['<a href="{{v}}">', 'a/b:c', '<a href="a/b:c">'],
  ['<img src="{{v}}">', 'data:image/png;base64,AA', '<img src="data:image/png;base64,AA">'],
  ['<iframe src="{{v}}">', 'data:image/png;base64,AA', '<iframe src="about:invalid">'],
  ['<img srcset="{{v}}">', 'a.png 1x, b.png 2x', '<img srcset="a.png 1x, b.png 2x">'],
  [
    '<img srcset="{{v}} 1x, /i/{{v}} 2x">',
    `a, ${JS}`,
    '<img srcset="about:invalid 1x, /i/a%2C%20javascript:x() 2x">',
  ],
  ['<a href="/docs/{{v}}">', 'a b/c.html', '<a href="/docs/a%20b/c.html">'],
  ['<a href="/{{v}}">', '/evil.example', '<a href="/%2Fevil.example">'],
  ['<a href="/{{v}}/x">', '', '<a href="/./x">'],
  ['<a href="https://example.com{{v}}">', '/a?b', '<a href="https://example.com/a?b">'],
  ['<a href="/s?q={{v}}">', 'a&b #c', '<a href="/s?q=a%26b%20%23c">'],
  ['<a href="{{v}}://x">', 'https', '<a href="https://x">'],
  ['<a href="{{v}}:x()">', 'javascript', '<a href="javascript_:x()">'],
  ['<a href="javascript:go({{v}})">', '%22', '<a href="javascript:go(&quot;%2522&quot;)">'],
  [
    '<script>let x = {{v}}</script>',
    { a: '</script>' },
    '<script>let x = {"a":"\\u003c/script\\u003e"}</script>',
  ],
  ['<script>let x = {{v}}</script>', undefined, '<script>let x = null</script>'],
  ['<script>x = 1 -{{v}}</script>', -1, '<script>x = 1 - -1</script>'],
  ['<script>var chart{{v}}</script>', 'A1', '<script>var chartA1</script>'],
  ['<script>x = /{{v}}/</script>', 'a.', '<script>x = /a\\u002e/</script>'],
  ['<p style="width: {{v}}">', '50%', '<p style="width: 50%">'],
  ['<p style="color: {{v}}">', 'rgb(1, 2, 3)', '<p style="color: rgb(1, 2, 3)">'],
  ['<p style="color: {{v}}">', 'red; top: 0', '<p style="color: invalid">'],
  ['<p style="background: {{v}}">', 'URL(x)', '<p style="background: invalid">'],
  ['<style>a { color: {{v}} }</style>', 'red } b {', '<style>a { color: invalid }</style>'],
  [
    '<style>a { font-family: {{v}} }</style>',
    '"A B", serif',
    '<style>a { font-family: "A B", serif }</style>',
  ],
  ['<style>@import {{v}};</style>', '"x.css"', '<style>@import invalid;</style>'],
  [
    '<style>a { background: url({{v}}) }</style>',
    '/a b).png',
    '<style>a { background: url(/a%20b%29.png) }</style>',
  ],
  ['<p style="a: url(/{{v}})">', '/b:c', '<p style="a: url(/%2Fb%3Ac)">'],
  ['<style>@import "/f?q={{v}}";</style>', 'a:1&b', '<style>@import "/f?q=a:1%26b";</style>'],
  ['<script>var {{v}} = {{v}}Chart</script>', 'a', '<script>var a = aChart</script>'],
  ['<p x-ref="{{v}}" x-transition:enter="{{v}}">', 'a', '<p x-ref="a" x-transition:enter="a">'],
  ['<a href="/app{{url "/x" q=v}}">', 'a b', '<a href="/app/x?q&#x3D;a%20b">'],
  ['<a {{attrs hidden=true}}id="{{v}}">', 'a', '<a hidden id="a">'],
  ['<img {{#if w}}data-src{{else}}src{{/if}}="{{v}}">', JS, '<img src="about:invalid">'],
  ['<set {{attrs to=v}}/>', JS, '<set to="about:invalid"/>'],
  ['<iframe srcdoc="{{v}}">', '<b>', '<iframe srcdoc="&amp;lt;b&amp;gt;">'],
  ['<svg><title><a href="{{v}}">', JS, '<svg><title><a href="about:invalid">'],
  ['<svg><style/></svg><a href="{{v}}">', JS, '<svg><style/></svg><a href="about:invalid">'],
  [
    '<script type="text/template"><a href="{{v}}">',
    JS,
    '<script type="text/template"><a href="about:invalid">',
  ],
  ['<a href="{{{v}}}">', JS, `<a href="${JS}">`],
  [
    '<a href="{{v}}" {{v}}><script>{{v}}',
    new SafeString(JS),
    `<a href="${JS}" ${JS}><script>${JS}`,
  ],
])('%s with %j', async (source, v, expected) => {
  expect(await render(source, { v })).toBe(expected);
});

test.each(
  'href src action formaction poster data xlink:href hx-get HX-POST data-hx-put'.split(' '),
)('%s is a URL', async (name) => {
  expect(await render(`<a ${name}="{{v}}">`, { v: JS })).toBe(`<a ${name}="about:invalid">`);
});

test.each([
  ['<{{a}}>', 'script'],
  ['<{{a}}>', ''],
  ['<s{{a}}>', 'TYLE'],
  ['<{{a}}ipt>', 'scr'],
  ['<h{{a}}>', '1 id'],
  ['<p {{a}}>', 'onclick'],
  ['<p {{a}}>', 'href'],
  ['<p {{a}}>', 'a=b'],
  ['<p {{a}}>', 'hidden onclick'],
  ['<p {{a}}>', 'id="a" onclick="onclick"'],
  ['<p {{a}}>', 'id="a"onclick=b'],
  ['<p {{a}}>', 'title="a'],
  ['<p {{a}}>', 'hidden><b'],
  ['<p {{a}}>', 'style="top: 0"'],
  ['<p {{a}}>', 'v-html="a"'],
  ['<p {{a}}>', 'data-bind="html: a"'],
  ['<meta {{a}}>', 'http-equiv="refresh"'],
  ['<script{{a}}>', ' type=""'],
  ['<{{a}}>', ' hidden'],
  ['<s{{#if b}} x{{/if}}{{a}}>', 'cript'],
  ['<p{{#if b}} x{{/if}}{{a}}>', ' onclick'],
  ['<p{{a}}nclick="x">', ' o'],
  ['<p{{a}}{{b}}>', ' o', 'nclick'],
  ['<p {{a}}nclick="x">', 'hidden o'],
  ['<p {{a}}="x">', 'id="a"'],
  ['<p data-{{a}}="x">', 'a b'],
  ['<p {{a}}nclick="x">', 'o'],
  ['<p {{a}}{{b}}="x">', 'hr', 'ef'],
  ['<a href {{a}}="x">', ''],
  ['<p data-{{a}}="x">', 'hx-get'],
  ['<p {{attrs id=1}}{{a}}="x">', 'onclick'],
  ['<script>f{{a}}()</script>', ';g'],
])('%s refuses %j', async (source, a, b) => {
  expect(await failure(render(source, { a, b }))).toMatchObject({
    code: 'UNSAFE_VALUE',
    file: 'main',
    line: 1,
  });
});

test.each([
  'a\n{{#if a}}<script>{{/if}}\n{{v}}',
  'a\n{{#if a}}<a href="{{else}}<a onclick="{{/if}}\n{{v}}">',
  'a\n{{#each a}}<p title="{{/each}}',
  '<script>\n{{#if a}}"{{/if}}{{v}}</script>',
  '<script>\n{{#each a}}({{/each}}</script>',
  '\n<script>x = "\\\\{{v}}"</script>',
  '<script type="text/babel">f(<b>x</b>, "/",\n"{{v}}")</script>',
  '\n<iframe srcdoc="<script>{{v}}">',
  '\n<iframe src="data:text/html,{{v}}">',
])('%j cannot be escaped, whatever the data', async (source) => {
  const error = await failure(render(source));
  expect(error).toMatchObject({ code: 'UNKNOWN_PLACE', file: 'main', line: 2 });
  expect(error.reason).toMatch(/\. [A-Z].*\.$/);
});

describe.each([
  ['<a href="@">', '<a href="about:invalid">'],
  ['<a href="/s?q=@">', '<a href="/s?q=javascript:%22%3C">'],
  ['<script>x = @;</script>', '<script>x = "javascript:\\"\\u003c";</script>'],
  ['<a onclick="go(\'@\')">', '<a onclick="go(\'javascript:\\u0022\\u003c\')">'],
  ['<title>@</title>', '<title>javascript:&quot;&lt;</title>'],
])('in %s', (frame, expected) => {
  test.each([
    '{{> v}}',
    '{{> (or "v")}}',
    '{{#> pass}}{{v}}{{/pass}}',
    '{{#*inline "i"}}{{v}}{{/inline}}{{> i}}',
    '{{#once}}{{v}}{{/once}}',
    '{{render Child}}',
    '{{render Immediate}}',
    '{{slot "s"}}',
  ])('%s is escaped for that place', async (use) => {
    const engine = createEngine({
      templates: {
        layout: frame.replace('@', use),
        v: '{{v}}',
        pass: '{{> @partial-block}}',
        fill: '{{#fill "s"}}{{v}}{{/fill}}',
      },
      helpers: {
        once(options) {
          return options.fn(this);
        },
      },
    });
    const data = { v: 'javascript:"<' };
    const children = [
      { name: 'Child', template: 'v', data },
      { name: 'Immediate', template: 'v', data, immediate: true },
    ];
    expect(await engine.render({ template: 'fill', data, children, layout: 'layout' })).toBe(
      expected,
    );
  });
});

test.each([
  ['<a href="{{#probe}}{{a}}{{/probe}}">', JS, '', '<a href="about:invalid">'],
  [
    '<a href="{{#probe}}{{a}}{{/probe}}">',
    'https://a.example/b?c',
    '',
    '<a href="https://a.example/b?c">',
  ],
  ['<a href="{{#second}}/home{{else}}{{a}}{{/second}}">', JS, '', '<a href="about:invalid">'],
  [
    '<a href="{{#both}}{{a}}{{else}}{{b}}{{/both}}">',
    'javascript',
    ':x()',
    '<a href="about:invalid">',
  ],
  ['<a href="{{#both}}/{{a}}{{else}}/{{b}}{{/both}}">', '', 'host', '<a href="/.//host">'],
  ['<a href="{{nested}}{{a}}">', JS, '', '<a href="about:invalid">'],
  ['<a {{#second}}x{{else}}{{a}}{{/second}}="1">', 'onclick', '', 'UNSAFE_VALUE'],
  ['<a {{#both}}{{a}}{{else}}{{b}}{{/both}}="1">', 'o', 'nclick', 'UNSAFE_VALUE'],
])(
  'a helper that drops, repeats or joins its blocks: %s with %j',
  async (source, a, b, expected) => {
    const data = { a, b };
    const helpers = {
      probe: ({ fn }) => fn(data) && fn(data),
      second: ({ fn, inverse }) => [fn(data), inverse(data)][1],
      both: ({ fn, inverse }) => fn(data) + inverse(data),
      nested: () => void render('<a href="/path/{{a}}', data),
    };
    expect(await render(source, data, { helpers }).catch((error) => error.code)).toBe(expected);
  },
);

test('a slot as a sub-expression is escaped once', async () => {
  const templates = { layout: '<title>{{or (slot "t") "Site"}}</title>{{{or (slot "t")}}}' };
  expect(
    await render('{{#fill "t"}}{{v}}{{/fill}}', { v: '<&' }, { templates }, { layout: 'layout' }),
  ).toBe('<title>&lt;&amp;</title>&lt;&amp;');
});

test('rendered HTML is a plain string anywhere but between tags', async () => {
  const engine = createEngine({
    templates: {
      b: '<b id="x">',
      main: '<p title="{{B._Render}}"><script>{{B._Render}}</script><iframe srcdoc="{{B._Render}}">',
    },
  });
  expect(
    await engine.render({
      template: 'main',
      children: [{ name: 'B', template: 'b', immediate: true }],
    }),
  ).toBe(
    '<p title="&lt;b id&#x3D;&quot;x&quot;&gt;"><script>"\\u003cb id=\\"x\\"\\u003e"</script><iframe srcdoc="&lt;b id&#x3D;&quot;x&quot;&gt;">',
  );
});

test('a script may be opened in one partial and closed in another', async () => {
  const templates = { open: '<script>x = ', close: '</script>' };
  expect(await render('{{> open}}{{v}}{{> close}}{{v}}', { v: '<' }, { templates })).toBe(
    '<script>x = "\\u003c"</script>&lt;',
  );
});

test('a child or dynamic partial that leaves a script open is refused', async () => {
  const engine = createEngine({
    templates: { open: '<script>', a: '{{render C}}{{v}}', b: '{{> (or "open")}}{{v}}' },
  });
  for (const template of ['a', 'b']) {
    const error = await failure(
      engine.render({ template, children: [{ name: 'C', template: 'open' }] }),
    );
    expect(error).toMatchObject({ code: 'UNKNOWN_PLACE', file: 'open' });
  }
});

test("escaping: 'html' does exactly what Handlebars does", async () => {
  const source = '<a href="{{v}}" {{v}}>{{#if v}}<script>{{/if}}{{v}}';
  expect(await render(source, { v: `${JS}<` }, { escaping: 'html' })).toBe(
    `<a href="${JS}&lt;" ${JS}&lt;><script>${JS}&lt;`,
  );
});
