// The kit's DataTable, and the same text from each other engine with a partial for each part.
import { Eta } from 'eta';
import Handlebars from 'handlebars';
import pug from 'pug';
import { createEngine } from 'renderables';
import { Badge, DataTable, Link, withAdmin } from 'renderables/admin';
import { e, h } from './kita.js';

export const makeOrders = (count) =>
  Array.from({ length: count }, (_, i) => ({
    id: i + 1,
    customer: i % 5 === 0 ? `Smith & Sons ${i}` : `Customer ${i}`,
    email: `customer${i}@example.com`,
    city: ['Oslo', 'São Paulo', 'Berlin'][i % 3],
    items: 1 + (i % 9),
    state: ['Paid', 'Open'][i % 2],
    placed: new Date(Date.UTC(2026, 0, 1) + i * 3_700_000),
  }));

const toneOf = ({ state }) => (state === 'Paid' ? 'success' : 'warning');
const engine = createEngine(
  withAdmin({ layout: false, locals: { locale: 'en-US', timeZone: 'UTC' } }),
);

const ours = (rows) =>
  engine.render(
    DataTable({
      id: 'orders',
      label: 'Orders',
      url: '/orders',
      pageSize: rows.length,
      columns: [
        'id',
        { key: 'customer', cell: (row) => Link(row.customer, `/orders/${row.id}`) },
        'email',
        'city',
        'items',
        { key: 'state', cell: (row) => Badge(row.state, toneOf(row)) },
        'placed',
      ],
      rows: () => ({ rows, total: rows.length }),
    }),
  );

const format = new Intl.DateTimeFormat('en-US', {
  dateStyle: 'medium',
  timeStyle: 'short',
  timeZone: 'UTC',
});
const helpers = { toneOf, iso: (date) => date.toISOString(), when: (date) => format.format(date) };
const badgeClasses = (tone) =>
  `badge bg-${tone}-subtle text-${tone}-emphasis border border-${tone}-subtle`;

const handlebars = Handlebars.create();
handlebars.registerHelper(helpers);
for (const [name, source] of Object.entries({
  link: '<a href="/orders/{{id}}">{{customer}}</a>',
  badge: `<span class="${badgeClasses('{{tone}}')}">{{text}}</span>`,
  time: '<time datetime="{{iso this}}">{{when this}}</time>',
  row:
    '<tr><td>{{id}}</td><td>{{> link}}</td><td>{{email}}</td><td>{{city}}</td><td>{{items}}</td>' +
    '<td>{{> badge tone=(toneOf this) text=state}}</td><td>{{> time placed}}</td></tr>',
}))
  handlebars.registerPartial(name, handlebars.compile(source));
const handlebarsRows = handlebars.compile('{{#each rows}}{{> row}}{{/each}}');

const eta = new Eta({ autoTrim: false });
for (const [name, source] of Object.entries({
  link: '<a href="/orders/<%= it.id %>"><%= it.customer %></a>',
  badge: `<span class="${badgeClasses('<%= it.tone %>')}"><%= it.text %></span>`,
  time: '<time datetime="<%= it.iso(it.date) %>"><%= it.when(it.date) %></time>',
  row:
    '<% const { row } = it %><tr><td><%= row.id %></td><td><%~ include("@link", row) %></td><td><%= row.email %></td>' +
    '<td><%= row.city %></td><td><%= row.items %></td><td><%~ include("@badge", { tone: it.toneOf(row), text: row.state }) %></td>' +
    '<td><%~ include("@time", { date: row.placed }) %></td></tr>',
  rows: '<% for (const row of it.rows) { %><%~ include("@row", { row }) %><% } %>',
}))
  eta.loadTemplate(`@${name}`, source);

const pugRows = pug.compile(
  `
mixin link(row)
  a(href='/orders/' + row.id)= row.customer
mixin badge(tone, text)
  span(class=badgeClasses(tone))= text
mixin time(date)
  time(datetime=iso(date))= when(date)
each row in rows
  tr
    td= row.id
    td: +link(row)
    td= row.email
    td= row.city
    td= row.items
    td: +badge(toneOf(row), row.state)
    td: +time(row.placed)`,
  { compileDebug: false },
);

const KitaLink = ({ row }) => h('a', { href: `/orders/${row.id}` }, e(row.customer));
const KitaBadge = ({ tone, text }) => h('span', { class: badgeClasses(tone) }, e(text));
const KitaTime = ({ date }) => h('time', { datetime: helpers.iso(date) }, e(helpers.when(date)));
const td = (content) => h('td', null, content);
const KitaRow = ({ row }) =>
  h(
    'tr',
    null,
    td(row.id),
    td(h(KitaLink, { row })),
    td(e(row.email)),
    td(e(row.city)),
    td(row.items),
    td(h(KitaBadge, { tone: toneOf(row), text: row.state })),
    td(h(KitaTime, { date: row.placed })),
  );

/** The others get the toolbar, headers and footer as finished text, and print no line ends, which is in their favour. */
export async function table(rows) {
  const [, before, after] = /^(.*<tbody>).*(<\/tbody>.*)$/s.exec(await ours(rows));
  const others = {
    handlebars: () => handlebarsRows({ rows }),
    eta: () => eta.render('@rows', { rows, ...helpers }),
    pug: () => pugRows({ rows, badgeClasses, ...helpers }),
    kitajs: () => rows.map((row) => h(KitaRow, { row })).join(''),
  };
  return {
    renderables: () => ours(rows),
    ...Object.fromEntries(
      Object.entries(others).map(([name, body]) => [name, () => before + body() + after]),
    ),
  };
}
