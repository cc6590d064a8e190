// A component against a declared child, and attributes against Handlebars' syntax.
import { createEngine } from 'renderables';
import { median, printTable, race } from './lib/measure.js';
import { makeProducts } from './pages/cards.js';

const Tag = ({ name, tone }) => ({
  name: 'Tag',
  template: 'tag',
  data: { name, tone },
  styles: ['/tag.css'],
});
const Panel = ({ name, content }) => ({
  template: 'panel',
  data: { name },
  children: [content],
  scripts: ['/panel.js'],
});

const engine = createEngine({
  components: { Tag, Panel },
  templates: {
    tag: '<b class="{{tone}}">{{name}}</b>',
    panel: '<section><h2>{{name}}</h2>{{render content}}</section>',
    text: '<p>{{text}}</p>',
    list: '{{render _Array}}',
    tags: '{{#each products}}{{component "Tag" name=name tone=tone}}{{/each}}',
    bareTags: '{{#each products}}{{component "tag" name=name tone=tone}}{{/each}}',
    panels:
      '{{#each products}}{{#component "Panel" name=name}}<p>{{text}}</p>{{/component}}{{/each}}',
    curly:
      '<main>{{#each products}}<article id="card-{{id}}" class="{{tone}}"{{#if isNew}} data-new{{/if}}><h2><a href="/products/{{id}}">{{name}}</a></h2><p>{{text}}</p><b>{{price}}</b>{{#if isNew}}<em>New</em>{{/if}}</article>{{/each}}</main>',
    'plain.htm':
      '<main><article g-outer-repeat="[[ .products ]]" g-att-id="card-[[ .id ]]" g-class="[[ .tone ]]" g-attif-data-new="[[ .isNew ]]"><h2><a href="#" g-href="/products/[[ .id ]]" g-inner-text="[[ .name ]]">Tea</a></h2><p g-inner-text="[[ .text ]]">Text</p><b g-inner-text="[[ .price ]]">1</b><em g-if="[[ .isNew ]]">New</em></article></main>',
  },
});

const products = makeProducts(100);
const page = (template) => () => engine.render({ template, data: { products } });
const list = (make) => () =>
  engine.render({ template: 'list', aggregate: 'array', children: products.map(make) });

const pairs = {
  'components, against children': [page('tags'), list(Tag)],
  'templates as components, against children': [
    page('bareTags'),
    list(({ name, tone }) => ({ template: 'tag', data: { name, tone } })),
  ],
  'components with a block, against nested children': [
    page('panels'),
    list(({ name, text }) =>
      Panel({ name, content: { name: 'content', template: 'text', data: { text } } }),
    ),
  ],
  'cards in attributes, against Handlebars syntax': [page('plain'), page('curly')],
};

const rows = [];
for (const [name, [ours, other]] of Object.entries(pairs)) {
  const times = await race({ ours, other });
  rows.push([
    name,
    `${times.ours.toFixed(1)} µs`,
    `${times.other.toFixed(1)} µs`,
    `${(times.ours / times.other).toFixed(2)}×`,
  ]);
}
printTable('100 of each', ['', 'time', 'against', 'cost'], rows);

const SOURCES = {
  elements: (count) => '<p g-if="[[ .a ]]" g-inner-text="[[ .a ]]">x</p>\n'.repeat(count),
  definitions: (count) =>
    Array.from({ length: count }, (_, n) => `<p g-define="d${n}">x</p>`).join(''),
  'values in one attribute': (count) => `<p g-att-title="${'[[ .a ]] '.repeat(count)}"></p>`,
  'unclosed mustaches': (count) => `<p g-as-template>${'{{!-- <b '.repeat(count)}`,
};

async function timeToCompile(source) {
  const times = [];
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    await createEngine({ templates: { 'a.htm': source } })
      .preload()
      .catch((error) => (error.code === 'SYNTAX' ? undefined : Promise.reject(error)));
    times.push(performance.now() - start);
  }
  return `${median(times).toFixed(0)} ms`;
}

const scale = [];
for (const [name, make] of Object.entries(SOURCES))
  scale.push([name, await timeToCompile(make(1000)), await timeToCompile(make(10_000))]);
printTable('Compiling a `.htm` file', ['', '1,000', '10,000'], scale);
