import fc from 'fast-check';
import { Card, Confirm, Field, formState } from 'renderables/admin';
import { expect, test } from 'vitest';
import { nodesOf } from '../support/dom.js';
import { fuzz } from '../support/index.js';
import { renderKit } from '../support/tables.js';

const idsOf = async (content) =>
  nodesOf(await renderKit(Card({ content }))).flatMap(
    ({ attrs = [] }) => attrs.find(({ name }) => name === 'id')?.value ?? [],
  );

const confirm = (action) => Confirm({ text: 'Delete', question: 'Sure?', action });

const texts = fc.uniqueArray(
  fc.string({
    unit: fc.constantFrom(...'a.-/_0 é😀', '_02d_', '_32', 'question', 'help'),
    minLength: 1,
    maxLength: 3,
  }),
  { minLength: 30, maxLength: 40 },
);

test.each([
  ['actions', confirm],
  ['fields', (name) => Field(formState(), { name: `a${name}`, help: 'Help' })],
])('the ids of different %s differ, even when rendered apart', (_, make) =>
  fc.assert(
    fc.asyncProperty(texts, async (all) => {
      const ids = (await Promise.all(all.map((text) => idsOf(make(text))))).flat();
      expect(new Set(ids).size).toBe(all.length * 2);
    }),
    fuzz(15),
  ),
);

test('simple ids are readable, and an action that is asked about twice has two', async () => {
  const field = Field(formState(), { name: 'rows.0.first_name' });
  expect(await idsOf(field)).toEqual(['form-rows-0-first_name']);
  const ids = await idsOf([confirm('/users/7/delete'), confirm('/users/7/delete')]);
  expect(ids[0]).toBe('confirm-users-7-delete');
  expect(new Set(ids).size).toBe(4);
});
