// Cards as an application writes them: four nodes each, made in different places and so of different shapes.
import { Eta } from 'eta';
import Handlebars from 'handlebars';
import pug from 'pug';
import { createEngine } from 'renderables';
import { e, h } from './kita.js';

export const makeProducts = (count) =>
  JSON.parse(
    JSON.stringify(
      Array.from({ length: count }, (_, i) => ({
        id: i + 1,
        name: i % 5 === 0 ? `Tea & "biscuits" ${i}` : `Product number ${i}`,
        text: 'Made by hand, and sent within three working days.',
        price: `${10 + (i % 40)}.90`,
        isNew: i % 3 === 0,
        tone: ['info', 'success', 'warning'][i % 3],
        stock: (i * 7) % 30,
      })),
    ),
  );

const PARTS = {
  head: '<h2><a href="/products/{{id}}">{{name}}</a></h2>',
  body: '<p>{{text}}</p><b>{{price}}</b>{{#if isNew}}<em>New</em>{{/if}}',
  foot: '<footer class="tone-{{tone}}">{{stock}} in stock</footer>',
};
const SCRIPTS = ['/card.js', '/stock.js'];
const [TOP, MIDDLE, END] = [
  '<!DOCTYPE html><html><head><title>',
  '</title></head><body>',
  '</body></html>',
];

const engine = createEngine({
  templates: {
    ...PARTS,
    card: '<article id="card-{{id}}">{{render Head}}{{render Body}}{{render Foot}}</article>',
    cards: '<main>{{render _Array}}</main>',
    layout: `${TOP}{{@title}}${MIDDLE}{{@body}}{{@scripts}}${END}`,
  },
});

class Body {
  name = 'Body';
  template = 'body';
  constructor({ text, price, isNew }) {
    this.data = { text, price, isNew };
  }
}
const Head = ({ id, name }) => ({ name: 'Head', template: 'head', data: { id, name } });
const Foot = ({ tone, stock }) => ({
  data: { tone, stock },
  scripts: ['/stock.js'],
  template: 'foot',
  name: 'Foot',
});

function Card(product, data = { id: product.id }) {
  const children = [Head(product), new Body(product), Foot(product)];
  return product.id % 2
    ? { template: 'card', data, children, scripts: ['/card.js'] }
    : { name: 'Card', scripts: ['/card.js'], children, template: 'card', data };
}

const Cards = (children) => ({ template: 'cards', aggregate: 'array', children });
const withStyles = (node) => ({ ...node, styles: ['/card.css'] });

const handlebars = Handlebars.create();
for (const [name, source] of Object.entries({
  ...PARTS,
  card: '<article id="card-{{id}}">{{> head}}{{> body}}{{> foot}}</article>',
}))
  handlebars.registerPartial(name, handlebars.compile(source));
const handlebarsCards = handlebars.compile('<main>{{#each products}}{{> card}}{{/each}}</main>');
const handlebarsLayout = handlebars.compile(
  `${TOP}{{title}}${MIDDLE}{{{body}}}{{#each scripts}}{{#unless @first}}\n{{/unless}}<script src="{{this}}"></script>{{/each}}${END}`,
  { ignoreStandalone: true },
);

const eta = new Eta({ autoTrim: false });
for (const [name, source] of Object.entries({
  head: '<h2><a href="/products/<%= it.id %>"><%= it.name %></a></h2>',
  body: '<p><%= it.text %></p><b><%= it.price %></b><% if (it.isNew) { %><em>New</em><% } %>',
  foot: '<footer class="tone-<%= it.tone %>"><%= it.stock %> in stock</footer>',
  card: '<article id="card-<%= it.id %>"><%~ include("@head", it) %><%~ include("@body", it) %><%~ include("@foot", it) %></article>',
  cards: '<main><% for (const p of it.products) { %><%~ include("@card", p) %><% } %></main>',
  layout: `${TOP}<%= it.title %>${MIDDLE}<%~ it.body %><% it.scripts.forEach((src, i) => { %><%~ i ? "\\n" : "" %><script src="<%= src %>"></script><% }) %>${END}`,
}))
  eta.loadTemplate(`@${name}`, source);

const compilePug = (source) => pug.compile(source, { compileDebug: false, doctype: 'html' });
const pugCards = compilePug(`
mixin head(p)
  h2: a(href='/products/' + p.id)= p.name
mixin body(p)
  p= p.text
  b= p.price
  if p.isNew
    em New
mixin foot(p)
  footer(class='tone-' + p.tone) #{p.stock} in stock
mixin card(p)
  article(id='card-' + p.id)
    +head(p)
    +body(p)
    +foot(p)
main
  each p in products
    +card(p)`);
const pugLayout = compilePug(`doctype html
html
  head: title= title
  body!= body
    each src, i in scripts
      != i ? '\\n' : ''
      script(src=src)`);

const KitaHead = ({ p }) => h('h2', null, h('a', { href: `/products/${p.id}` }, e(p.name)));
const KitaBody = ({ p }) =>
  h('p', null, e(p.text)) + h('b', null, e(p.price)) + (p.isNew ? h('em', null, 'New') : '');
const KitaFoot = ({ p }) => h('footer', { class: `tone-${p.tone}` }, p.stock, ' in stock');
const KitaCard = ({ p }) =>
  h('article', { id: `card-${p.id}` }, h(KitaHead, { p }), h(KitaBody, { p }), h(KitaFoot, { p }));
const kitaLayout = ({ title, body, scripts }) =>
  `<!DOCTYPE html>${h(
    'html',
    null,
    h('head', null, h('title', null, e(title))),
    h('body', null, body, scripts.map((src) => h('script', { src })).join('\n')),
  )}`;

const OTHERS = {
  handlebars: [(products) => handlebarsCards({ products }), handlebarsLayout],
  eta: [(products) => eta.render('@cards', { products }), (page) => eta.render('@layout', page)],
  pug: [(products) => pugCards({ products }), pugLayout],
  kitajs: [
    (products) =>
      h(
        'main',
        null,
        products.map((p) => h(KitaCard, { p })),
      ),
    kitaLayout,
  ],
};

const contenders = (ours, other) => ({
  renderables: ours,
  ...Object.fromEntries(Object.entries(OTHERS).map(([name, pair]) => [name, () => other(...pair)])),
});

export const plain = (products) =>
  contenders(
    () => engine.render(Cards(products.map((p) => Card(p)))),
    (cards) => cards(products),
  );

export const spread = (products) =>
  contenders(
    () => engine.render(Cards(products.map((p) => withStyles(Card(p))))),
    (cards) => cards(products),
  );

/** The other engines are given their data at once, and wait for nothing. */
export const loaded = (products) =>
  contenders(
    () => engine.render(Cards(products.map((p) => Card(p, async () => ({ id: p.id }))))),
    (cards) => cards(products),
  );

export const inLayout = (products) =>
  contenders(
    () =>
      engine.render({
        template: 'cards',
        title: 'Shop',
        layout: 'layout',
        aggregate: 'array',
        children: products.map((p) => Card(p)),
      }),
    (cards, layout) => layout({ title: 'Shop', body: cards(products), scripts: SCRIPTS }),
  );
