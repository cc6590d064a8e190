import { createEngine } from 'renderables';
import * as kit from 'renderables/admin';
import { describe, expect, test } from 'vitest';

const templates = { more: '{{more}}' };
const engine = createEngine(kit.withAdmin({ strict: true, templates }));
const render = (node, locals) => engine.renderPartial(node, { locals });

const values = { price: 9.5, at: new Date('2026-03-01T10:00Z'), empty: null };
const field = (name, type, more) => kit.Field(kit.formState({ values }), { name, type, ...more });
const confirm = () => kit.Confirm({ text: 'Delete', question: 'Sure?', action: '/users/1' });
const table = () =>
  kit.DataTable({
    id: 'users',
    label: 'Users',
    url: '/users?role=a',
    columns: ['role'],
    rows: [{ role: 'a' }],
    filters: [{ key: 'role', label: 'Role', options: [{ value: 'a', text: 'A' }] }],
  });

describe.each(
  Object.entries({
    Confirm: confirm,
    'a number field': () => field('price', 'number'),
    'a date field': () => field('at', 'date'),
    'a time field': () => field('at', 'datetime-local'),
    'a time field with a zone': () => field('at', 'datetime-local', { timeZone: 'Asia/Tokyo' }),
    Chart: () => kit.Chart({ label: 'Load', points: [{ time: values.at, value: 1 }] }),
    DataTable: table,
    Badge: () => kit.Badge(5),
    Link: () => kit.Link(5n, '/5'),
    Stat: () => kit.Stat({ label: 'Users', value: 5n }),
    'a boolean among content': () => kit.Card({ content: true }).children[0],
  }),
)('the data of %s', (_, make) => {
  test.each([
    ['spread', (data) => ({ ...data, more: 'added' })],
    ['called', (data) => async (context) => ({ ...(await data(context)), more: 'added' })],
    ['assigned to', (data) => Object.assign(data, { more: 'added' })],
  ])('can be %s', async (_, change) => {
    const node = make();
    const changed = { ...node, data: change(node.data) };
    expect(await render(changed)).toBe(await render(make()));
    expect(await render({ data: changed.data, template: 'more' })).toBe('added');
  });
});

test('its members can be read and replaced', async () => {
  const node = confirm();
  expect(node.data.question).toBe('Sure?');
  node.data.question = 'Really?';
  expect(await render(node)).toContain('Really?');
});

test.each([
  ['price', 'number'],
  ['empty', 'text'],
])("a program can set the type and text of the field '%s'", async (name, type) => {
  const node = field(name, type);
  const html = await render({ ...node, data: { ...node.data, type: 'search', text: '' } });
  expect(html).toMatch(/<input class="form-control" type="search"/);
  expect(html).not.toContain('value="9.5"');
});

test("data that was read still follows the reader's locale when it is loaded", async () => {
  const node = field('price', 'number');
  expect({ ...node.data }.text).toBe('9.5');
  expect(await render(node, { locale: 'de' })).toContain('value="9,5"');
});

test("a chart's fault still belongs to the render", async () => {
  const node = kit.Chart({ label: 'Load' });
  await expect(render(node)).rejects.toMatchObject({ code: 'LOADER_FAILED' });
});
