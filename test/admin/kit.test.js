import { createEngine } from 'renderables';
import {
  Badge,
  Chart,
  DataTable,
  Field,
  Form,
  formState,
  Page,
  Rows,
  readForm,
  Shell,
  Tabs,
  tableCsv,
  withAdmin,
} from 'renderables/admin';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { attributeOf, textOf } from '../support/dom.js';
import { folder } from '../support/index.js';

const engine = createEngine(withAdmin({ strict: true }));

test("the user's own template replaces the kit's", async () => {
  const own = createEngine(
    withAdmin({ views: folder({ 'admin/badge.hbs': '<mark>{{text}}</mark>' }) }),
  );
  expect(await own.render(Page({ title: 'T', content: Badge('New') }))).toContain(
    '<mark>New</mark>',
  );
});

test('the shell marks the current link, shows messages, and loads nothing from another host', async () => {
  const layout = Shell({
    brand: 'B',
    nav: ['/', '/users', '/users-old'].map((href) => ({ text: href, href })),
  });
  const html = await engine.render(Page({ title: 'T', content: [] }), {
    layout,
    locals: { path: '/users/7', flash: [{ text: 'Saved' }] },
  });
  expect(html.match(/href="[^"]*" aria-current/g)).toEqual(['href="/users" aria-current']);
  expect(html).toContain('Saved');
  expect(html).not.toMatch(/(?:src|href)="(?:https?:)?\/\//);
});

describe('DataTable', () => {
  const rows = [
    { name: 'Zoë', n: 10, role: 'admin' },
    { name: '=cmd', n: null, role: 'user' },
    { name: 'ann', n: 9, role: 'user' },
  ];
  const filters = [
    { key: 'role', label: 'Role', all: 'All', options: [{ value: 'user', text: 'User' }] },
  ];
  const table = (query, more) => ({
    id: 't',
    label: 'People',
    url: `/p?${query}`,
    columns: ['name', 'n'],
    rows,
    filters,
    pageSize: 2,
    ...more,
  });
  const fragment = async (...args) =>
    (await engine.renderFragment(DataTable(table(...args)), { id: 't' })).html;

  test.each([
    ['', ['Zoë', '=cmd']],
    ['sort=n', ['ann', 'Zoë']],
    ['sort=-n', ['Zoë', 'ann']],
    ['sort=role&page=-1', ['Zoë', '=cmd']],
    ['page=99', ['ann']],
    ['q=+ZOE', ['Zoë']],
    ['role=user&sort=-name', ['ann', '=cmd']],
    ['q=none', []],
  ])('?%s', async (query, names) => {
    expect(
      [...(await fragment(query)).matchAll(/<tr><td>(.*?)</g)].map(([, name]) =>
        name.replace('&#x3D;', '='),
      ),
    ).toEqual(names);
  });

  test("its links keep the state and others' parameters, and stay on the site", async () => {
    const html = await fragment('', {
      url: 'http://localhost//other.example/?a_q=n&x=1',
      prefix: 'a_',
    });
    expect(attributeOf(html, 'href')).toBe('/other.example/?a_q=n&x=1&a_sort=name');
  });

  test('data that looks like a Renderable is text', async () => {
    expect(await fragment('', { rows: [{ name: { template: 'admin/shell' } }] })).toContain(
      '{&quot;template&quot;',
    );
  });

  test('the CSV has every matching row', async () => {
    expect(await (await tableCsv(table('role=user&page=2', { pageSize: 1 }))).text()).toBe(
      "Name,N\r\n'=cmd,\r\nann,9\r\n",
    );
  });
});

test('only the open tab is loaded', async () => {
  const tabs = ['a', 'b'].map((key) => ({
    key,
    text: key,
    content: {
      template: 'admin/text',
      data: () => (key === 'b' ? { text: 'open' } : JSON.parse('{')),
    },
  }));
  expect(await engine.renderPartial(Tabs({ id: 't', label: 'L', url: '/?tab=b', tabs }))).toContain(
    'open',
  );
});

test('a chart keeps a spike among many points, and draws flat or single readings', async () => {
  const draw = (points) => engine.renderPartial(Chart({ label: 'L', points }));
  const many = await draw(
    Array.from({ length: 200_000 }, (_, time) => ({ time, value: time === 777 ? 99 : 1 })),
  );
  expect(many).toContain('from 1 to 99');
  expect(many.length).toBeLessThan(60_000);
  for (const value of [0, -5, 1e-9, 1e21])
    expect(await draw([{ time: 0, value }])).not.toMatch(/NaN|Infinity/);
});

describe('forms', () => {
  const schema = z.object({
    name: z.string(),
    rows: z.array(z.object({ n: z.number() })),
    extra: z.string(),
  });
  const read = (query) =>
    readForm(
      new Request('http://localhost/', { method: 'POST', body: new URLSearchParams(query) }),
      schema,
    );
  const show = (form) =>
    engine.renderPartial(
      Form(form, {
        content: [
          Field(form, { name: 'name' }),
          Rows(form, {
            name: 'rows',
            label: 'Rows',
            item: 'row',
            row: (row) => Field(row, { name: 'n' }),
          }),
        ],
      }),
    );

  test('messages stand at their fields, and one without a field is not lost', async () => {
    const { form, status } = await read('name=&rows.3.n=1,2');
    const html = await show(form);
    expect(status).toBe(422);
    expect(html).toMatch(/id="form-name-errors"[^>]*>This field is required/);
    expect(html).toMatch(/name="rows.0.n"[^>]*value="1,2"/);
    expect(html).toContain('extra: This field is required.');
    expect(html).toContain('2 fields need');
  });

  test.each([
    ['rows.0.n=1&_edit=add:rows', [{ n: '1' }, {}]],
    ['_edit=add:rows', [{}]],
    ['rows.0.n=1&rows.1.n=2&_edit=remove:rows.0', [{ n: '2' }]],
    ['rows.0.n=1&_edit=add:__proto__.x', [{ n: '1' }]],
    ['rows.0.n=1&_edit=add:rows.length', [{ n: '1' }]],
    ['rows.0.n=1&_edit=add:rows.999999999.x', [{ n: '1' }]],
  ])('%s changes the rows without saving', async (query, rows) => {
    const { ok, form, status } = await read(query);
    expect([ok, status, form.errors, form.at('rows').value]).toEqual([false, 200, {}, rows]);
  });

  test('a field keeps awkward values, and never a password', async () => {
    const field = (value, options) =>
      engine.renderPartial(Field(formState({ values: { a: value } }), { name: 'a', ...options }));
    expect(textOf(await field('\n</textarea>', { type: 'textarea' }), 'textarea')).toBe(
      '\n</textarea>',
    );
    expect(await field('gone', { options: ['x'] })).toContain('<option value="gone" selected>');
    expect(await field('off', { type: 'checkbox', default: 'on' })).not.toContain('checked');
    expect(await field('hunter2', { type: 'password' })).not.toContain('hunter2');
  });
});
