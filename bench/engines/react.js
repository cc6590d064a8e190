process.env.NODE_ENV = 'production';
const { createElement: h } = await import('react');
const { renderToStaticMarkup } = await import('react-dom/server');

const tag = (name, ...children) => h(name, null, ...children);
const spans = (labels) => labels.map((label) => h('span', { key: label }, label));
const link = (href, text) => h('a', { href, key: href }, text);

const Row = ({ row }) =>
  h(
    'tr',
    { className: row.state },
    tag('td', link(`/monitors/${row.id}`, row.name)),
    tag('td', link(`/search?team=${row.team}`, row.owner)),
    tag('td', row.state),
    tag('td', row.value),
    tag('td', row.changed),
    tag('td', row.note),
    tag('td', row.silenced ? tag('b', 'silenced') : 'active'),
    tag('td', spans(row.labels)),
  );

const Trigger = ({ level, period, target }) =>
  tag('li', `${level} every ${period} min `, tag('code', target.channel));

const Page = ({ name, owner, description, breadcrumbs, probe, triggers, labels }) =>
  tag(
    'html',
    tag('head', tag('title', name)),
    tag(
      'body',
      tag(
        'nav',
        breadcrumbs.map(({ href, text }) => link(href, text)),
      ),
      tag('h1', name),
      tag('p', `${owner}: ${description}`),
      tag(
        'dl',
        tag('dt', probe.expression),
        tag('dd', probe.warning),
        tag('dd', probe.error),
        tag('dd', probe.critical),
      ),
      tag(
        'ul',
        triggers.map((trigger) => h(Trigger, { key: trigger.level, ...trigger })),
      ),
      tag('p', spans(labels)),
      h('script', { src: '/monitor.js' }),
      '\n',
      h('script', { src: '/trigger.js' }),
    ),
  );

export const table = (rows) =>
  renderToStaticMarkup(
    tag(
      'table',
      tag(
        'tbody',
        rows.map((row) => h(Row, { key: row.id, row })),
      ),
    ),
  );

export const fragment = ({ state, id, name, value }) =>
  renderToStaticMarkup(h('p', { className: state }, link(`/monitors/${id}`, name), ` ${value}`));

export const page = (monitor) => `<!DOCTYPE html>${renderToStaticMarkup(h(Page, monitor))}`;
