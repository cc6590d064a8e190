import { createEngine } from 'renderables';
import { respond } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { builtEngine } from '../support/built.js';
import { folder } from '../support/index.js';

const ACTION = 'data-turbo-action="advance"';
const LINK = `<a href="/" ${ACTION}>go</a>`;
const aimedAt = (frame) => `<a href="/" data-turbo-frame="${frame}" ${ACTION}>go</a>`;
const frame = (attributes, content = '') => `<turbo-frame ${attributes}>${content}</turbo-frame>`;
const inLayout = (html) => ({ layout: `<title>t</title>${html}{{render Menu}}{{@body}}` });

const TEMPLATES = {
  ...inLayout(''),
  menu: '',
  page: '{{render Side}}{{render List}}',
  side: '',
  list: frame('id="{{@id}}"', '{{render Rows}}'),
  rows: 'rows',
};

/** Asks for the frame `list`, and says what that cost. */
async function ask(engine, { listId = 'list', data } = {}) {
  let loads = 0;
  const counted = (name, template) => ({
    name,
    template,
    id: template,
    data: () => ({ n: ++loads }),
  });
  const list = {
    name: 'List',
    id: listId,
    template: 'list',
    children: [{ name: 'Rows', template: 'rows', data }],
  };
  const root = {
    template: 'page',
    layout: { template: 'layout', children: [counted('Menu', 'menu')] },
    children: [counted('Side', 'side'), list],
  };
  const request = new Request('http://localhost/', { headers: { 'Turbo-Frame': 'list' } });
  const html = await (await respond(engine, request, root)).text();
  expect(html).toMatch(/<turbo-frame id="list".*rows/);
  return { hasHead: html.includes('<title>'), loads };
}

const FRAME_ONLY = { hasHead: false, loads: 0 };
const WHOLE_PAGE = { hasHead: true, loads: 2 };

describe.each([
  ['unbuilt', createEngine],
  ['built', builtEngine],
])('%s', (_, create) => {
  const engineWith = (templates) => create({ templates: { ...TEMPLATES, ...templates } });

  test.each([
    ['a link in the layout', inLayout(LINK)],
    ["a link in the layout's partial", { ...inLayout('{{> link}}'), link: LINK }],
    ["a link in the layout's child", { menu: LINK }],
    [
      "a link in a block of the layout's",
      { ...inLayout(`{{#> bar}}${LINK}{{/bar}}`), bar: '{{> @partial-block}}' },
    ],
    ['a link in a sibling', { side: LINK }],
    [
      'a link with values',
      inLayout(`<a href="{{url}}" {{#if on}}class="on" {{/if}}${ACTION}>{{text}}</a>`),
    ],
    ['a link, under a condition', inLayout(`<a {{#if on}}${ACTION}{{/if}}>go</a>`)],
    ['a link to another frame', inLayout(aimedAt('other'))],
    ['a link to the whole page', inLayout(aimedAt('_top'))],
    ['a link in another frame', { side: frame('id="other"', LINK) }],
    ['a link beside an empty frame', { ...inLayout(frame('id="{{name}}"')), menu: LINK }],
    [
      "a link beside the frame in the parent's template",
      { page: LINK + frame('id="list"', '{{render List}}'), list: '{{render Rows}}' },
    ],
    ['a search form', inLayout(`<form ${ACTION}><input value="{{q}}"><button>go</button></form>`)],
    ['another frame', { side: frame(`id="other" ${ACTION}`) }],
    ['a frame that has the id of another node', { side: frame(`id="{{@id}}" ${ACTION}`) }],
    ['a comment', inLayout(`{{! ${aimedAt('list')} }}<!-- ${aimedAt('list')} -->`)],
  ])('an action on %s runs no other loader', async (_, templates) => {
    expect(await ask(engineWith(templates))).toEqual(FRAME_ONLY);
  });

  const hidden = (html) => `{{#if more}}${html}{{/if}}`;

  test.each([
    ['the frame', { list: frame(`id="{{@id}}" ${ACTION}`, 'rows') }],
    ['a link that names it', inLayout(aimedAt('list'))],
    [
      'a link that names it in one branch',
      inLayout(
        `<a {{#if a}}data-turbo-frame="other"{{else}}data-turbo-frame='list'{{/if}} ${ACTION}>go</a>`,
      ),
    ],
    ['a link whose frame is a value', inLayout(aimedAt('{{name}}'))],
    ['a link whose attributes are values', inLayout(`<a ${ACTION} {{attrs more}}>go</a>`)],
    ['a link whose action is an argument', inLayout(`<a {{attrs ${ACTION}}}>go</a>`)],
    ['a link to the frame around its own', { side: frame('id="inner"', aimedAt('_parent')) }],
    ['a link in it that the answer lacks', { rows: `rows${hidden(LINK)}` }],
    [
      "a link that its parent's template puts in it",
      { page: frame('id="list"', '{{render List}}{{render Side}}'), list: 'rows', side: LINK },
    ],
    ['a link in a frame that targets it', { side: frame('id="other" target="list"', LINK) }],
    [
      'a link in a partial of such a frame',
      { side: frame('id="other" target="list"', '{{> link}}'), link: LINK },
    ],
    [
      "a link in the layout's child, in such a frame",
      {
        layout: `<title>t</title>${frame('id="m" target="list"', '{{render Menu}}')}{{@body}}`,
        menu: LINK,
      },
    ],
    [
      'a link in the page, which the layout puts in such a frame',
      {
        layout: `<title>t</title>{{render Menu}}${frame('id="m" target="list"', '{{@body}}')}`,
        side: LINK,
      },
    ],
    [
      'a button whose form names it',
      { side: `<form data-turbo-frame="list"><button ${ACTION}>go</button></form>` },
    ],
    ['a button that is outside its form', { side: `<button form="search" ${ACTION}>go</button>` }],
    [
      'a form whose button names it',
      {
        side: `<form ${ACTION}>{{> button}}</form>`,
        button: '<button data-turbo-frame="list">go</button>',
      },
    ],
    [
      'what a script chooses',
      inLayout(`<script>link.setAttribute('data-turbo-action', 'advance')</script>`),
    ],
  ])('an action on %s gives the whole page', async (_, templates) => {
    expect(await ask(engineWith(templates))).toEqual(WHOLE_PAGE);
  });

  test('a link that the answer lacks counts in the block of a helper that prints the frame', async () => {
    const helpers = { framed: (options) => frame('id="list"', options.fn({})) };
    const list = `{{#framed}}rows${hidden(LINK)}{{/framed}}`;
    const engine = create({ helpers, templates: { ...TEMPLATES, list } });
    expect(await ask(engine, { listId: 'plain' })).toEqual(WHOLE_PAGE);
  });

  test("an action that comes from the frame's data gives the whole page", async () => {
    const engine = engineWith({ rows: 'rows<a {{attrs link}}>go</a>' });
    const data = { link: { 'data-turbo-action': 'advance' } };
    expect(await ask(engine, { data })).toEqual(WHOLE_PAGE);
  });

  test.each([
    [LINK, { hasHead: false, loads: 1 }],
    [aimedAt('list'), { hasHead: true, loads: 2 }],
  ])('a frame that is no node needs the layout only for its own action: %s', async (side, cost) => {
    const engine = engineWith({ side, list: frame('id="list"', 'rows') });
    expect(await ask(engine, { listId: 'plain' })).toEqual(cost);
  });
});

test.each([
  [`<a href="#" g-href="/[[ .n ]]" ${ACTION}>go</a>`, FRAME_ONLY],
  [aimedAt('list'), WHOLE_PAGE],
  [`<a data-turbo-frame="sample" g-att-data-turbo-frame="[[ .n ]]" ${ACTION}>go</a>`, WHOLE_PAGE],
  ['<a data-turbo-frame="list" g-att-data-turbo-action="[[ .n ]]">go</a>', WHOLE_PAGE],
  [`<a data-turbo-frame="list" ${ACTION} g-attif-data-turbo-action="[[ .n ]]">go</a>`, WHOLE_PAGE],
])('an attribute template is read in the same way: %s', async (html, cost) => {
  const { side: _, ...templates } = TEMPLATES;
  expect(await ask(createEngine({ templates, views: folder({ 'side.htm': html }) }))).toEqual(cost);
});
