import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import {
  Badge,
  Button,
  Card,
  Details,
  Field,
  Form,
  formState,
  Page,
  Shell,
  Tabs,
  withAdmin,
} from 'renderables/admin';
import { expect, test } from 'vitest';
import { renderKit, textsOf } from '../support/tables.js';

test('a function or a promise is content, alone or in a list', async () => {
  const content = [
    sleep(5, 'a'),
    ({ locals }) => [locals.user, async () => Badge('c')],
    Promise.resolve(null),
  ];
  for (const given of [content, async () => content]) {
    const [text] = textsOf(await renderKit(Card({ content: given }), { user: '<b>' }), 'section');
    expect(text.replace(/\s/g, '')).toBe('a<b>c');
  }
});

test('details that load read like those that do not', async () => {
  const items = { A: Promise.resolve(false), B: () => null, C: [1, async () => 2] };
  expect(textsOf(await renderKit(Details(items)), 'dd')).toEqual(['No', '–', '1, 2']);
});

test('a form whose fields load shows each message once', async () => {
  const form = formState({ errors: { a: ['Wrong.'] } });
  const html = await renderKit(Form(form, { content: async () => Field(form, { name: 'a' }) }));
  expect(html.match(/Wrong/g)).toHaveLength(1);
});

test('a failure fails the render that needs it, and no other', async () => {
  const tabs = () =>
    ['a', 'b'].map((key) => ({ key, text: key, content: [Promise.reject(new Error(key))] }));
  const node = Tabs({ id: 't', label: 'T', url: '/?tab=b', tabs: tabs() });
  await sleep(5);
  await expect(renderKit(node)).rejects.toMatchObject({ cause: { message: 'b' } });
});

test("the shell has a home, and links and actions for the request's user", async () => {
  const layout = Shell({
    brand: 'Shop',
    home: '/admin',
    nav: async ({ locals }) => [{ text: 'Mine', href: `/${locals.user}` }],
    actions: ({ locals }) => [locals.user, Button({ text: 'Log out', action: '/logout' })],
  });
  const engine = createEngine(withAdmin({ layout, strict: true }));
  const html = await engine.render(Page({ title: 'T', content: [] }), { locals: { user: 'ann' } });
  expect(html).toMatch(/admin-brand" href="\/admin".*href="\/ann".*>ann.*"\/logout".*<\/header>/s);
});
