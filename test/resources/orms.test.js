import { sql } from 'kysely';
import { createAdmin } from 'renderables/resources';
import { describe, expect, test } from 'vitest';
import { auth, clientOf, database, dialect, pick } from '../support/resources.js';
import { django } from './orms/django.js';
import { drizzle } from './orms/drizzle.js';

const UUID = '0b5c3f0e-6d3a-4c1e-9f57-2a7d8e4b6c10';
const hasArrays = dialect === 'postgres';
const price = pick({ sqlite: '12345678.9012', otherwise: '12345678901234567890.0001' });

/** For each field, what is typed and what the ORM must read. */
const VALUES = {
  name: ['Ünï \'x\' "y" \\ ? 😀', 'Ünï \'x\' "y" \\ ? 😀'],
  notes: ['007\n  two lines', '007\n  two lines'],
  price: [price, price],
  serial: ['9007199254740993', '9007199254740993'],
  active: ['1', true],
  day: ['1999-12-31', '1999-12-31'],
  opens: ['23:59:58', '23:59:58'],
  sold_at: ['2026-03-29T02:30:15.25', '2026-03-29T02:30:15.250Z'],
  details: ['{"a": [1.5, null, "\\"é\\""], "b": {}}', { a: [1.5, null, '"é"'], b: {} }],
  reference: [UUID, UUID],
  brand_id: ['3', 3],
  ...(hasArrays && { tags: ['a, b c', ['a', 'b c']], sizes: ['3, -1', [3, -1]] }),
};
const column = (index) =>
  Object.fromEntries(Object.entries(VALUES).map(([name, pair]) => [name, pair[index]]));

describe.each([
  ['Drizzle', drizzle],
  ['Django', django],
])('%s', (name, createTables) => {
  async function setUp() {
    const { db, address } = await database('');
    const read = await createTables(address, (text) => sql.raw(text).execute(db));
    const fields = hasArrays ? { tags: { readOnly: false }, sizes: { readOnly: false } } : {};
    const resources = { product: { inline: ['product_labels'], fields }, label: {}, ticket: {} };
    const admin = await createAdmin({ db, base: '/admin', auth, resources });
    const { edit } = clientOf(admin.fetch).as('ann');
    async function save(path, changes) {
      const page = await edit(path, changes);
      expect([page.status, page.errors], page.text).toEqual([303, {}]);
    }
    return { read, save };
  }

  test('reads back exactly what was typed into a new row and an old one', async () => {
    const { read, save } = await setUp();
    const typed = { ...column(0), product_labels: ['2', '3'] };
    // Where the database has no such type, Django keeps a UUID in 32 characters.
    if (name === 'Django' && dialect !== 'postgres') typed.reference = UUID.replaceAll('-', '');
    await save('/product/1/edit', typed);
    await save('/product/new', typed);
    expect((await read()).products).toEqual(
      [1, 2].map((id) => ({ ...column(1), id, labels: ['loud', 'rare'], is_found: true })),
    );
  });

  test('keeps its own values when one is changed, and reads a blank as null', async () => {
    const { read, save } = await setUp();
    const [first] = (await read()).products;
    await save('/product/1/edit', { name: 'Renamed' });
    expect((await read()).products).toEqual([{ ...first, name: 'Renamed' }]);

    const optional = [
      'notes',
      'serial',
      'day',
      'opens',
      'sold_at',
      'details',
      'reference',
      'brand_id',
    ];
    const all = (value) => Object.fromEntries(optional.map((field) => [field, value]));
    await save('/product/1/edit', { ...all(''), product_labels: [] });
    expect((await read()).products).toEqual([
      { ...first, ...all(null), name: 'Renamed', labels: [] },
    ]);
  });

  test('reads the key and the times that it would have filled in itself', async () => {
    const { read, save } = await setUp();
    const start = Date.now();
    await save('/ticket/new', { subject: 'Second' });
    const [, ticket] = (await read()).tickets;
    expect(ticket).toMatchObject({
      id: expect.stringMatching(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/),
      subject: 'Second',
      is_found: true,
    });
    for (const time of [ticket.created_at, ticket.updated_at].map(Date.parse)) {
      // A field may hold whole minutes.
      expect(time).toBeGreaterThan(start - 60_000);
      expect(time).toBeLessThanOrEqual(Date.now());
    }
  });
});
