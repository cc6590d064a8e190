import { createEngine } from 'renderables';
import * as kit from 'renderables/admin';
import { expect, test } from 'vitest';
import { failure } from '../support/index.js';

const { Badge, Button, Card, Field, Form, formState, withAdmin } = kit;
const engineFor = (main, options) => createEngine(withAdmin({ templates: { main }, ...options }));
const called = (main, data) => engineFor(main).renderTemplate('main', data);
const declared = (root) => engineFor('').renderPartial(root);
const dense = (html) => html.replace(/>\s+</g, '><').trim();

const form = () =>
  formState({ values: { a: 'x', list: [{}] }, errors: { a: ['Wrong.'], gone: ['Gone.'] } });
const points = [{ label: 'a', value: 1 }];

const SAME = {
  Badge: ['{{component "Badge" text=3 tone="info"}}', () => Badge(3, 'info')],
  Button: ['{{component "Button" text="a" href="/"}}', () => Button({ text: 'a', href: '/' })],
  Card: [
    '{{#component "Card" heading="h"}}x{{/component}}',
    () => Card({ heading: 'h', content: 'x' }),
  ],
  Chart: ['{{component "Chart" label="l" points=points}}', () => kit.Chart({ label: 'l', points })],
  Confirm: [
    '{{component "Confirm" text="t" question="q" action="/a"}}',
    () => kit.Confirm({ text: 't', question: 'q', action: '/a' }),
  ],
  Details: [
    '{{#component "Details" A=1 B=false}}{{#part "C"}}{{component "Badge" text="c"}}{{/part}}{{/component}}',
    () => kit.Details({ A: 1, B: false, C: Badge('c') }),
  ],
  Field: ['{{component "Field" form=form name="a"}}', () => Field(form(), { name: 'a' })],
  Form: [
    '{{#component "Form" form=form submit="Go"}}{{component "Field" form=form name="a"}}{{/component}}',
    (state = form()) => Form(state, { submit: 'Go', content: Field(state, { name: 'a' }) }),
  ],
  Grid: ['{{#component "Grid"}}x{{/component}}', () => kit.Grid('x')],
  Heading: [
    '{{#component "Heading" title="t"}}{{#part "actions"}}x{{/part}}{{/component}}',
    () => kit.Heading({ title: 't', actions: 'x' }),
  ],
  Link: ['{{component "Link" text="a" href="/"}}', () => kit.Link('a', '/')],
  Page: [
    '{{#component "Page" title="t"}}x{{/component}}',
    () => kit.Page({ title: 't', content: 'x' }),
  ],
  Rows: [
    '{{component "Rows" form=form name="list" label="L" item="i" row=row}}',
    () => kit.Rows(form(), { name: 'list', label: 'L', item: 'i', row }),
  ],
  Stat: ['{{component "Stat" label="l" value=1}}', () => kit.Stat({ label: 'l', value: 1 })],
  Tabs: [
    '{{#component "Tabs" id="t" label="l" url="/?tab=b" tabs=tabs}}{{#part "a"}}1{{/part}}{{#part "b"}}2{{/part}}{{/component}}',
    () =>
      kit.Tabs({
        id: 't',
        label: 'l',
        url: '/?tab=b',
        tabs: tabs.map((tab) => ({ ...tab, content: '2' })),
      }),
  ],
  DataTable: [
    '{{component "DataTable" id="t" label="l" url=table.url columns=table.columns rows=table.rows filters=table.filters pageSize=1}}',
    () => kit.DataTable({ ...table, id: 't', label: 'l', pageSize: 1 }),
  ],
};
const row = (state) => Field(state, { name: 'b' });
const tabs = ['a', 'b'].map((key) => ({ key, text: key }));
const table = {
  url: '/?sort=-n&page=2&on=true',
  columns: ['n'],
  rows: [1, 2, 3, 4].map((n) => ({ n, on: n < 4 })),
  filters: [{ key: 'on', label: 'On', type: 'boolean' }],
};

test('all of the kit is registered', () => {
  const names = Object.keys(kit).filter((name) => /^[A-Z]/.test(name));
  expect(Object.keys(withAdmin().components).sort()).toEqual(names.sort());
  expect([...Object.keys(SAME), 'Shell'].sort()).toEqual(names);
});

test.each(Object.entries(SAME))(
  '%s prints as a child does, but asks for no fragment',
  async (_, [main, make]) => {
    const html = await called(main, { form: form(), points, row, tabs, table });
    const plain = (await declared(make())).replace(
      / data-(?:swap|sets|page)="[^"]*"| admin-no-script/g,
      '',
    );
    expect(dense(html.replace(' data-reloads', ''))).toBe(dense(plain));
  },
);

test('a call as an argument is content', async () => {
  const main = '{{component "Card" heading="h" content=(component "Badge" text="<")}}';
  expect(await called(main)).toBe(await declared(Card({ heading: 'h', content: Badge('<') })));
});

test('a layout can be the Shell, and a Page gives it its title', async () => {
  const templates = {
    main: '{{#component "Page" title="T"}}x{{/component}}',
    shell: '{{component "Shell" brand="B"}}',
  };
  const engine = engineFor('', { templates });
  expect(await engine.render({ template: 'main', layout: 'shell' })).toBe(
    await engine.render(kit.Page({ title: 'T', content: 'x' }), {
      layout: kit.Shell({ brand: 'B' }),
    }),
  );
});

test.each([
  ['{{component "DataTable" rows=row}}', 'as a child'],
  ['{{component "Field" form=form name="a" search=row}}', 'as a child'],
  ['{{component "Field" name="a"}}', 'needs form=state'],
  ['{{component "Field" form=form}}', 'needs `name`'],
  ['{{component "Rows" form=form}}', 'needs `name` and `row`'],
  ['{{component "Tabs" id="t"}}', 'needs `tabs` and `url`'],
  ['{{component "Confirm" text="t" question="q"}}', 'needs `action`'],
  ['{{component "DataTable" id="t" url="/" rows=rows}}', 'needs `columns`'],
  ['{{#component "Stat" value=1}}{{#part "label"}}x{{/part}}{{/component}}', 'is no value'],
  ['{{#component "Button" href="/"}}x{{/component}}', 'takes no "content"'],
  [
    '{{#component "Page" title="t"}}{{#part "action"}}x{{/part}}{{/component}}',
    'Did you mean "actions"',
  ],
])('%s says what to do', async (main, says) => {
  expect((await failure(called(main, { form: form(), row, rows: [] }))).message).toContain(says);
});
