import { expect, test } from 'vitest';
import { adminOn } from '../support/resources.js';

const LONG = `${'x'.repeat(9000)}end`;

async function adminWith(one) {
  const client = await adminOn('create table one (id ID, name varchar(9), body text, doc json);', {
    resources: { one },
  });
  await client.db.insertInto('one').values({ name: 'a', body: LONG, doc: '{"a": 1}' }).execute();
  return client;
}

test('a function that reads a large value gets all of it, even if it catches errors', async () => {
  const can = (_user, action, row) => {
    try {
      return action !== 'edit' || !row?.body.endsWith('end');
    } catch {
      return true;
    }
  };
  const guarded = await adminWith({ can });
  expect((await guarded.post('/one/1/edit', { name: 'b' })).status).toBe(403);

  const list = ['name', { key: 'tail', value: (row) => row.body.slice(-3) }];
  expect((await (await adminWith({ list })).get('/one')).rows).toEqual([['a', 'end']]);
  expect((await (await adminWith({ list })).get('/one/-/csv')).html).toContain('a,end');
});

test('hooks and actions get whole rows, as the driver gives them, and run once', async () => {
  const seen = [];
  const { db, edit, post } = await adminWith({
    beforeSave: ({ before }) => seen.push({ ...before }),
    afterSave: ({ after }) => seen.push({ ...after, name: 'a' }),
    afterDelete: ({ before }) => seen.push({ ...before, name: 'a' }),
    actions: { look: ({ rows }) => seen.push({ ...rows[0] }) },
  });
  const row = await db.selectFrom('one').selectAll().executeTakeFirst();
  await post('/one/1/actions/look');
  await edit('/one/1/edit', { name: 'b' });
  await edit('/one/1/delete');
  expect(seen).toEqual([row, row, row, row]);
});
