import { createEngine, SafeString } from 'renderables';
import { describe, expect, test } from 'vitest';
import { builtEngine } from '../support/built.js';
import { outcome } from '../support/reference.js';

class Point {
  x = 1;
}

const data = {
  on: true,
  off: false,
  word: 'TRUE',
  name: '<Ann>',
  tag: 'h2',
  mode: 'outer-only',
  which: 'button',
  slot: 'top',
  passed: 'class, id',
  content: 'data',
  html: '<b>x</b>',
  safe: new SafeString('<i>'),
  user: { name: 'Bo', on: true, tags: ['a', 'b'] },
  rows: [
    { n: 1, on: true },
    { n: 2, on: false },
  ],
  none: [],
  sizes: { s: 1, m: 2 },
  map: new Map([['k', 'v']]),
  point: new Point(),
};

const shared = {
  'ui.htm': `<h1>Samples</h1>
    <button g-define="button" class="btn" type="button"><span g-define-slot>Go</span></button>
    <div g-define="panel"><h3 g-define-slot="top">Top</h3><p g-define-slot="">Body</p></div>
    <p g-define id="own" g-if="false" g-ignore g-inner-text="[[ .content ]]"></p>
    <i g-define="item" g-inner-text="[[ . ]]"></i>
    <a g-define="link" href="/">x</a>
    <ul g-define="list"><li g-outer-repeat="[[ .rows ]]" g-define-slot="[[ ../x ]]" g-ignore></li><li g-with="[[ .user ]]" g-define-slot></li></ul>
    <svg g-define="icon"><g g-define-slot></g></svg>`,
  'a.htm': '<p g-define="twin"></p>',
  'b.htm': '<p g-define="twin"></p>',
  curly: '{{name}}:{{tone}}:{{render content}}:{{#render top}}-{{/render}}',
};
const components = {
  Fn: ({ tone, name, content }) => ({
    template: 'curly',
    data: { tone, name },
    children: [content],
  }),
};

// biome-ignore format: a case on each line
const CASES = [
  ['<p g-if="true">a</p><p g-if="false">b</p><p g-if="!false">c</p><p g-if="!true">d</p>', '<p>a</p><p>c</p>'],
  ['<p g-if="[[ .on ]]">a</p><p g-if="[[ .off ]]">b</p><p g-if="[[ .word ]]">c</p><p g-if="[[ .name ]]">d</p>', '<p>a</p><p>c</p>'],
  ['<p g-if="![[ .on ]]">a</p><p g-if="![[ .off ]]">b</p><p g-if="![[ .gone ]]">c</p>', '<p>b</p><p>c</p>'],
  ['<p g-if="[[ !!.rows ]]">a</p><p g-if="[[ !!.none ]]">b</p><p g-if="[[ !.none ]]">c</p>', '<p>a</p><p>c</p>'],
  [`<p g-if="[[ ?.tag=='h2' ]]">a</p><p g-if="[[ ?.tag == 'h3' ]]">b</p><p g-if="[[ ?.tag!=.slot ]]">c</p><p g-if="![[ ?.tag=='h2' ]]">d</p>`, '<p>a</p><p>c</p>'],
  [`<p g-attif-hidden="[[ ?.point.x=='1' ]]" title="[[ ?.name=='&lt;Ann>' ]]" g-inner-text="[[ ?.gone=='' ]]"></p>`, '<p hidden title="true">true</p>'],
  ['<p g-if="false"><div>a</div></p><tr g-if="true"><td>b</td></tr>', '<tr><td>b</td></tr>'],
  ['<p data-g-if="false" g-if="true">a</p><p g-if="false" data-g-if="true">b</p>', '<p>b</p>'],
  ['<p g-ignore>a</p><p g-ignore="outer">b</p><p g-ignore="inner">c</p><p g-ignore="outer-only">d</p><p g-ignore="none">e</p>', '<p></p>d<p>e</p>'],
  ['<p g-ignore="[[ .mode ]]" g-with="[[ .user ]]" g-inner-text="[[ .name ]]">a</p><p g-ignore="[[ .gone ]]">b</p>', 'Bo'],
  ['<p g-ignore="inner" g-inner-text="a"></p><p g-ignore="none" g-outer-text="b"></p>', '<p></p>'],
  ['<p g-with="[[ .user ]]" g-if="[[ .on ]]" g-inner-text="[[ .name ]] [[ .tags[1] ]][[.tags[0]]]"></p>', '<p>Bo ba</p>'],
  ['<p g-with="[[ .gone.deep ]]" g-inner-text="[[ .tag ]]"></p><p g-with="[[ .none ]]" g-inner-text="[[ .length ]]"></p>', '<p>h2</p><p>0</p>'],
  ['<li g-outer-repeat="[[ .rows ]]" g-attif-hidden="![[ .on ]]" g-inner-text="[[ @index ]]:[[ .n ]]">x</li>', '<li>0:1</li><li hidden>1:2</li>'],
  ['<li g-outer-repeat="[[ .rows ]]" g-if="[[ .on ]]" g-with="[[ . ]]" g-inner-text="[[ .n ]]"></li>', '<li>1</li>'],
  ['<ul g-inner-repeat="[[ .user.tags ]]"><li g-inner-text="[[ . ]]"></li></ul><ul g-inner-repeat="[[ .gone ]]">x</ul>', '<ul><li>a</li><li>b</li></ul><ul></ul>'],
  ['<b g-outer-repeat="[[ .sizes ]]" g-outer-text="[[ .Key ]]=[[ .Value ]];"></b><b g-outer-repeat="[[ .map ]]" g-outer-text="[[ .Value ]]"></b>', 's=1;m=2;v'],
  ['<b g-outer-repeat="[[ .tag ]]" g-inner-text="[[ . ]]"></b><b g-outer-repeat="[[ .point ]]" g-inner-text="[[ .x ]]"></b>', '<b>h2</b><b>1</b>'],
  ['<p g-inner-text="<a> &amp; [[ .name ]] [[ .safe ]]"><b>x</b></p>', '<p>&lt;a&gt; &amp; &lt;Ann&gt; <i></p>'],
  ['<p g-inner-text="a" g-inner-html="<i class=\'c\'>[[ .html ]]&lt;/i>">x</p>', "<p><i class='c'><b>x</b></i></p>"],
  ['<script g-inner-text="f(1 &lt; [[ .rows[0].n ]])">if (a<b) g("<p g-if>")</script>', '<script>f(1 < 1)</script>'],
  ['<a class="s" href="#" g-href="/u/[[ .name ]]" id=i g-class="c [[ .tag ]]" g-att-data-N=\'"\'>x</a>', '<a class="c h2" href="/u/%3CAnn%3E" id=i data-N="&quot;">x</a>'],
  ['<img g-src="/[[ .tag ]].png" alt="[[ .name ]]" data-a="[[1],[.5]]">', '<img src="/h2.png" alt="&lt;Ann&gt;" data-a="[[1],[.5]]">'],
  ['<input g-att-required="" g-att-disabled="[[ .off ]]" g-att-readonly="[[ .on ]]" g-att-value="[[ .off ]]">', '<input required readonly value="false">'],
  ['<input checked="c" g-attif-checked="[[ .on ]]" disabled g-attif-disabled="[[ .off ]]" g-attif-required="true">', '<input checked="c" required>'],
  ['<p g-trans="article">a</p><p g-trans="[[ .tag ]]" id="i">b</p><p g-trans="hr"></p><br g-trans="b">', '<article>a</article><h2 id="i">b</h2><hr><b></b>'],
  ['<P G-IF=true Data-G-Inner-Text=[[.tag]] ID=a>x</p><input a=b g-if="true"/>', '<P ID=a>h2</p><input a=b />'],
  ['<svg><path g-att-pathLength="[[ .rows[1].n ]]"/><title g-inner-text="t"></title></svg>', '<svg><path pathLength="2"/><title>t</title></svg>'],
  ['<p g-if="true">{{name}} [[ .name ]]<!-- <b g-if="false"> --></p>', '<p>{{name}} [[ .name ]]<!-- <b g-if="false"> --></p>'],
  ['<p g-inner-text="&#46;NET" g-att-hx-target=".row" title="{{a}}" onclick="f([[a]])" data-a="[[true]]"></p>', '<p hx-target=".row" title="{{a}}" onclick="f([[a]])" data-a="[[true]]">&#46;NET</p>'],
  ['<p g-as-template>{{#each user.tags}}{{ . }}{{or ../gone ./gone ../tag}}{{or "" " .a"}}{{[a .b]}}{{/each}}</p>', '<p>ah2 .abh2 .a</p>'],
  ['<p g-use="button" class="lost">a <b g-inner-text="[[ .tag ]]"></b></p>', '<button class="btn" type="button"><span>a <b>h2</b></span></button>'],
  ['<p g-use="[[ .which ]]" g-inner-text="[[ .tag ]]">x</p><p g-use="ui.htm#link">sample</p>', '<button class="btn" type="button"><span>h2</span></button><a href="/">x</a>'],
  ['<p g-use="ui#own">x</p><p g-outer-repeat="[[ .user.tags ]]" g-use="item"></p>', '<p id="own">data</p><i>a</i><i>b</i>'],
  ['<div g-use="panel"><b g-use-slot="top">1</b>2<b g-use-slot="[[ .slot ]]">3</b><b g-use-slot>4</b><b g-use-slot="top" g-if="[[ .off ]]">5</b></div>', '<div><h3>13</h3><p>24</p></div>'],
  ['<div g-use="panel"><b g-use-slot="top" g-outer-repeat="[[ .rows ]]" g-inner-text="[[ .n ]]"></b><div g-use="panel"></div></div>', '<div><h3>12</h3><p><div><h3></h3><p></p></div></p></div>'],
  ['<p g-use="list" g-inner-text="[[ .tag ]]"></p><p g-use="icon"><b g-outer-text="[[ .name ]]"></b></p>', '<ul><li>h2</li></ul><svg><g>&lt;Ann&gt;</g></svg>'],
  ['<section g-inner-use="panel" id="s">x</section><b g-inner-use="[[ .which ]]"></b>', '<section id="s"><h3></h3><p>x</p></section><b><span></span></b>'],
  ['<p g-use="button" g-override-att="class, disabled,type" class="big" g-attif-disabled="[[ .on ]]" g-attif-type="false" id="i"></p>', '<button class="big" disabled><span></span></button>'],
  ['<p g-use="[[ .which ]]" g-override-att="[[ .passed ]]" g-class="[[ .name ]]" id="i" type="t"></p>', '<button class="&lt;Ann&gt;" type="button" id="i"><span></span></button>'],
  ['<p g-use="link" g-override-att="href,onclick" g-href="/[[ .name ]]" g-att-onclick="f([[ .tag ]])"></p>', '<a href="/%3CAnn%3E" onclick="f(&quot;h2&quot;)">x</a>'],
  ['<p g-use="curly" g-override-att="tone" tone="t">c<b g-use-slot="top">p</b></p>|<p g-use="curly"></p>', '&lt;Ann&gt;:t:c:p|&lt;Ann&gt;:::-'],
  ['<p g-use="Fn" g-override-att="tone" g-att-tone="[[ .tag ]]">c</p>', ':h2:c:-'],
  ['<div g-as-template g-if="{{gt rows.length 1}}">{{#each rows}}<b g-if="[[ .on ]]" title="{{or "x>" 1}}">{{n}}</b>{{/each}}{{> link}}</div>{{a}}', '<div><b title="x&gt;">1</b><a href="/">x</a></div>{{a}}'],
  ['<p g-as-template g-ignore="outer-only">{{#component "panel"}}{{#part "top"}}{{tag}}{{/part}}{{/component}}</p>', '<div><h3>h2</h3><p></p></div>'],
];

// biome-ignore format: a case on each line
const FAULTS = [
  ['<p>\n <b g-iff="true"></b></p>', '2:5', 'Did you mean "g-if"?'],
  ['<p data-g-inner-txt="a"></p>', '1:4', 'Did you mean "data-g-inner-text"?'],
  ['<p g-attr-id="a"></p>', '1:4', 'Did you mean "g-att-id"?'],
  ['<p g-tabindex="a"></p>', '1:4', 'write g-att-tabindex'],
  ['<p g-as-unsafe-template></p>', '1:4', 'Use g-as-template'],
  ['<p g-inner-text="a [[ name ]]"></p>', '1:20', 'Start it with a dot: [[ .name ]]'],
  ['<p g-inner-text="[[ .a..b ]]"></p>', '1:18', 'is not a path. Write [[ .A.b[0] ]]'],
  ['<p g-inner-text=[[ .a ]]></p>', '1:17', 'put the value in quotes'],
  ['<p g-if=".on"></p>', '1:4', 'Put a path in [[ ]]'],
  ['<p g-if="isAdmin"></p>', '1:4', 'is never true. Put a path in [[ ]]: [[ .isAdmin ]]'],
  ['<p g-attif-hidden="!user.on"></p>', '1:4', ': ![[ .user.on ]]'],
  ['<p g-if></p>', '1:4', 'is never true'],
  ['<p g-if="[[ ?.a>1 ]]"></p>', '1:10', 'is not a comparison'],
  ['<p g-inner-text="Hi {{name}}"></p>', '1:4', 'needs g-as-template'],
  ['<p g-inner-text=".name"></p>', '1:4', 'write [[ .name ]]; for the text, &#46;name'],
  ['<a g-if="true" href="/u/[[ id ]]"></a>', '1:25', 'Start it with a dot: [[ .id ]]'],
  ['<p g-else></p>', '1:4', 'Test for the opposite: g-if="![[ .path ]]"'],
  ['<p g-for="a in b"></p>', '1:4', 'Write g-outer-repeat='],
  ['<p g-as-template>{{ .Name }}</p>', '1:18', 'Go template syntax'],
  ['<p g-as-template>{{ if .off }}secret{{ end }}</p>', '1:21', 'Go template syntax'],
  ['<p g-as-template>{{ if eq .tag "a" }}secret{{ end }}</p>', '1:24', 'Go template syntax'],
  ['<p g-as-template>{{ range .rows }}<b g-if="true"></b>{{ end }}</p>', '1:21', 'Go template syntax'],
  ['<p g-as-template>{{- if .off -}}secret{{- end -}}</p>', '1:22', 'Go template syntax'],
  ['<p g-as-template>{{ if eq "a" .tag }}secret{{ end }}</p>', '1:18', 'Go template syntax'],
  ['<p g-as-template>{{ $.name }}</p>', '1:21', 'Go template syntax'],
  ['<p g-as-template>{{/* note */}}</p>', '1:18', 'Go template syntax'],
  ['<p g-as-template g-if="{{ .user.on }}"></p>', '1:24', 'Go template syntax'],
  ['<p g-with="user"></p>', '1:4', 'takes one path'],
  ['<p g-ignore="all"></p>', '1:4', '"outer-only" or "none"'],
  ['<p g-trans="a b"></p>', '1:4', "takes a tag's name"],
  ['<p g-outer-repeat="[[ .a ]]" g-inner-repeat="[[ .a ]]"></p>', '1:30', 'cannot share an element'],
  ['<input g-inner-text="a">', '1:8', 'has no content'],
  ['<ul g-if="true">\n<li>a\n</ul>', '3:1', '</ul> does not match <li> on line 2. Close that with </li> first'],
  ['<p g-if="true"></p></p>', '1:20', 'closes nothing'],
  ['<p g-if="true"><br></br></p>', '1:20', 'Remove </br>'],
  ['<p g-if="true">', '1:1', 'Add </p>'],
  ['<p g-if="true"/>', '1:1', 'Write <p></p>'],
  ['<p g-if="true"></p><a b="', '1:20', 'Close its quotes'],
  ['<p g-define="main"></p><p g-define="main"></p>', '1:27', 'twice'],
  ['<p g-use="buton"></p>', '1:4', 'Did you mean "button"?'],
  ['<p g-use="panel"><b g-use-slot="tpo"></b></p>', '1:4', 'takes no "tpo". Did you mean "top"?'],
  ['<p g-use="panel"><i><b g-use-slot="top"></b></i></p>', '1:24', 'must be on a child'],
  ['<p g-as-template>\n<b g-if="true">\n</b> {{#if a}}</p>', '3:6', 'Add {{/if}}'],
  ['<p g-as-template>\n<b g-if="true">\n</b> {{nope 1}}</p>', '3:6', 'no helper "nope"'],
  ['<p g-trans="[[ .name ]]"></p>', '1:13', 'tag name'],
  ['<p g-use="twin"></p>', '1:4', 'Write "a#twin" or "b#twin"'],
];

describe.each([
  ['unbuilt', createEngine],
  ['built', builtEngine],
])('%s', (_, create) => {
  const engineWith = (templates, options) =>
    create({ components, ...options, templates: { ...shared, ...templates } });
  const render = async (source, options) =>
    engineWith({ 'main.htm': source }, options).renderTemplate('main', data);

  test.each(CASES)('%s', async (source, html) => {
    expect(await render(source)).toBe(html);
  });

  test.each(FAULTS)('%s is refused', async (source, site, says) => {
    const { message } = (await outcome(() => render(source))).error;
    expect(message).toContain(`main.htm:${site}: `);
    expect(message).toContain(says);
  });

  test("no helper changes a directive's meaning", async () => {
    const helpers = Object.fromEntries(
      ['if', 'each', 'with', 'not', 'component', 'n'].map((name) => [name, () => 'x']),
    );
    const source =
      '<b g-outer-repeat="[[ .rows ]]" g-if="[[ !.on ]]"><b g-with="[[ .n ]]" g-use="item"></b></b>';
    expect(await render(source, { helpers })).toBe('<b><i>2</i></b>');
  });

  test('a definition is also part of the page around it, which keeps its doctype', async () => {
    const engine = engineWith({
      'page.htm':
        '<!DOCTYPE html>\n<html g-define="home"><b g-define="a" data-g-define="b" g-if="[[ .on ]]">x</b></html>',
    });
    expect(await engine.renderTemplate('home', data)).toBe(
      '<!DOCTYPE html>\n<html><b>x</b></html>',
    );
    expect(await engine.renderTemplate('page#home', {})).toBe('<!DOCTYPE html>\n<html></html>');
    expect(await engine.renderTemplate('a', {})).toBe('<b>x</b>');
  });

  test('a layout has the body and slots, a page its children, and both syntaxes mix', async () => {
    const engine = engineWith({
      'frame.htm':
        '<title g-inner-text="[[ @title ]]"></title><link g-outer-text="[[ @styles ]]"><nav g-define-slot="top">x</nav><main g-define-slot>x</main><p g-use="panel"></p>',
      'page.htm': '<b g-use-slot="top">1</b><aside g-define-slot="Kid"></aside>',
      kid: '{{#fill "top"}}2{{/fill}}{{#component "button"}}{{v}}{{/component}}',
    });
    const Kid = { name: 'Kid', id: 'kid', template: 'kid', data: { v: 3 }, styles: ['/k.css'] };
    const button = '<button class="btn" type="button"><span>3</span></button>';
    for (const cache of [undefined, { key: 'k', ttl: 9000 }, { key: 'k', ttl: 9000 }]) {
      const root = { template: 'page', title: 'T', layout: 'frame', children: [Kid], cache };
      expect(await engine.render(root)).toBe(
        `<title>T</title><link rel="stylesheet" href="/k.css"><nav>12</nav><main><aside>${button}</aside></main><div><h3></h3><p></p></div>`,
      );
      expect((await engine.renderFragment(root, { id: 'kid' })).html).toBe(button);
    }
  });
});
