import { createEngine } from 'renderables';
import { withAdmin } from 'renderables/admin';
import { describe, expect, test } from 'vitest';
import { builtEngine } from '../support/built.js';
import { outcome } from '../support/reference.js';

const data = {
  passwordHash: 'secret',
  actions: 'a field',
  content: 'a field',
  id: 'a b?c#d',
  query: 'a&b=c',
  base: 'https://example.com',
  script: 'javascript:alert(1)',
  listed: 'tone',
  user: { name: 'Bo', tone: 'own' },
  people: [{ name: 'Ann' }, { name: 'Li' }],
};

const templates = {
  'ui.htm': `<a g-define="link" href="/">x</a>
    <div g-define="panel"><h3 g-define-slot="top">Top</h3><p g-define-slot>Body</p></div>
    <p g-define="outer" g-use="Box"><b g-use-slot="actions" g-define-slot="actions"></b></p>`,
  box: '{{render content}}|{{#render actions}}none{{/render}}',
  anchor: '<a href="{{href}}">{{text}}</a>',
};

const Box = ({ content, actions }) => ({ template: 'box', children: [content, actions] });
const Anchor = ({ href, text }) => ({ template: 'anchor', data: { href, text } });

describe.each([
  ['unbuilt', createEngine],
  ['built', builtEngine],
])('%s', (_, create) => {
  const render = async (source, more) =>
    create({
      components: { Box, Anchor, ...more },
      templates: { ...templates, 'main.htm': source },
    }).renderTemplate('main', data);

  // biome-ignore format: a case on each line
  test.each([
    ['<p g-use="Spy" class="sample"></p>', [{}]],
    ['<p g-use="Spy" g-override-att="tone,isOpen,user" tone="t" isOpen g-att-user="[[ .user ]]"></p>', [{ tone: 't', isOpen: true, user: data.user }]],
    ['<p g-use="Spy" g-override-att="[[ .listed ]]" tone="t" size="s"></p>', [{ tone: 't' }]],
    ['<p g-use="Spy" g-with="[[ .user ]]" g-override-att="tone" tone="t"></p>', [{ name: 'Bo', tone: 't' }]],
    ['<p g-use="Spy" g-with="[[ .gone ]]"></p>', [{}]],
    ['<p g-with="[[ .user ]]"><b g-use="Spy"></b></p>', [{}]],
    ['<p g-use="Spy" g-outer-repeat="[[ .people ]]"></p>', [{}, {}]],
    ['<p g-use="Spy" g-outer-repeat="[[ .people ]]" g-with="[[ . ]]"></p>', data.people],
    ['<p g-use="Spy" g-override-att="text" text="Caf&eacute; &amp; [[ .query ]]&hellip;"></p>', [{ text: 'Café & a&b=c…' }]],
    ['<p g-use="Spy" g-override-att="nextUrl,to" nextUrl="/[[ .id ]]" to="/?q=[[ .query ]]&copy=1"></p>', [{ nextUrl: '/a%20b%3Fc%23d', to: '/?q=a%26b%3Dc&copy=1' }]],
  ])('a function gets only what %s hands it', async (source, expected) => {
    const calls = [];
    await render(source, { Spy: (args) => void calls.push(args) });
    expect(calls).toEqual(expected);
  });

  test('references in an argument are decoded once, as a browser does', async () => {
    const written =
      '&nbsp;&frac12;&Auml;&times;&szlig;&yuml;&ensp;&thinsp;&mdash;&rsaquo;&euro;&ne;&oelig;&#945;&amp;copy;&nope;';
    let text;
    await render(`<p g-use="Spy" g-override-att="text" text="${written}"></p>`, {
      Spy: (args) => {
        text = args.text;
      },
    });
    expect(text).toBe('\u00a0½Ä×ßÿ\u2002\u2009—›€≠œα&copy;&nope;');
  });

  test.each([
    ['/u/[[ .id ]]?q=[[ .query ]]&amp;n=1', '/u/a%20b%3Fc%23d?q=a%26b%3Dc&amp;n=1'],
    ['[[ .base ]]/[[ .id ]]', 'https://example.com/a%20b%3Fc%23d'],
    ['[[ .script ]]', 'about:invalid'],
  ])('the URL %s is the same for every kind of component', async (href, printed) => {
    for (const name of ['link', 'anchor', 'Anchor']) {
      const html = await render(`<a g-use="${name}" g-override-att="href" g-href="${href}"></a>`);
      expect(/href="(.*?)"/.exec(html)[1].replaceAll('&#x3D;', '=')).toBe(printed);
    }
  });

  // biome-ignore format: a case on each line
  test.each([
    ['<p g-use="Anchor" g-override-att="href" g-href="[[ .script ]]//[[ .id ]]"></p>', '<a href="about:invalid"></a>'],
    ['<p g-use="Box"></p>', '|none'],
    ['<p g-use="Box" g-inner-text="[[ .query ]]">sample</p>', 'a&amp;b&#x3D;c|none'],
    ['<p g-use="Anchor">sample</p>', '<a href=""></a>'],
    ['<p g-use="outer"></p>/<p g-use="outer"><b g-use-slot="actions">1</b></p>', '|none/|1'],
    ['<p g-as-template>{{component "panel" top="<" content=(component "link")}}</p>', '<p><div><h3>&lt;</h3><p><a href="/">x</a></p></div></p>'],
    ['<p g-as-template>{{#component "panel" top="a"}}{{#part "top"}}b{{/part}}{{/component}}</p>', '<p><div><h3>b</h3><p></p></div></p>'],
    ['<p g-use="panel"></p>', '<div><h3></h3><p></p></div>'],
  ])('%s', async (source, html) => {
    expect(await render(source)).toBe(html);
  });

  // biome-ignore format: a case on each line
  test.each([
    ['<p g-use="Anchor" g-inner-text="a"></p>', 'takes no "content"'],
    ['<p g-use="anchor" g-inner-text="a"></p>', '{{render content}}'],
    ['<p g-use="link" g-inner-text="a"></p>', 'g-define-slot'],
    ['<p g-use="anchor" g-override-att="class" class="a"></p>', 'gives it "class" as a field, which it never reads'],
    ['<p g-use="link" g-override-att="clas" class="a"></p>', 'names "clas", which this element does not have. Did you mean "class"?'],
    ['<p g-use="link" g-href="/a"></p>', 'List "href" in g-override-att'],
    ['<p g-use="link" g-trans="b"></p>', 'cannot share an element'],
  ])('%s is refused', async (source, says) => {
    const { message } = (await outcome(() => render(source))).error;
    expect(message).toContain('main.htm:1:');
    expect(message).toContain(says);
  });

  test('a page that gains a definition is told how to stay a template', async () => {
    const engine = create({
      templates: { 'a/page.htm': '<p><b g-define="row"></b></p>', main: '{{component "a/page"}}' },
    });
    for (const name of ['a/page', 'main']) {
      const { error } = await outcome(() => engine.renderTemplate(name));
      expect(error.message).toMatch(/such as "a\/page#row".*put g-define="page" on its root/);
    }
  });
});

test("the kit's Button does not take a field of the data for its action", async () => {
  const render = (name, source) =>
    createEngine(withAdmin({ templates: { [name]: source } })).renderTemplate('main', {
      action: '/delete',
    });
  expect(await render('main.htm', '<a g-use="Button" g-override-att="text" text="Go"></a>')).toBe(
    await render('main', '{{component "Button" text="Go"}}'),
  );
});
