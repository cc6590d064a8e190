import { type Kysely, sql } from 'kysely';
import { Card, Chart, Grid, Stat } from 'renderables/admin';
import { type AdminOptions, createAdmin } from 'renderables/resources';
import type { DB, User } from './data.js';

async function Sales(db: Kysely<DB>) {
  const month = sql<string>`substr(cast(${sql.ref('InvoiceDate')} as char(10)), 1, 7)`;
  const months = await db
    .selectFrom('Invoice')
    .select(({ fn }) => [month.as('category'), fn.sum<number>('Total').as('value')])
    .groupBy('category')
    .orderBy('category')
    .execute();
  const revenue = Math.round(months.reduce((sum, { value }) => sum + Number(value), 0));
  const chart = Chart({ label: 'Sales by month', type: 'bar', points: months.slice(-12) });
  return [Grid(Stat({ label: 'Revenue', value: revenue })), Card({ content: chart })];
}

const SUM = sql<number>`coalesce(round(sum(${sql.ref('UnitPrice')} * ${sql.ref('Quantity')}), 2), 0)`;
const updateTotal = (db: Kysely<DB>, id: number) =>
  db
    .updateTable('Invoice')
    .set('Total', db.selectFrom('InvoiceLine').select(SUM.as('sum')).where('InvoiceId', '=', id))
    .where('InvoiceId', '=', id)
    .execute();

export const createShop = (options: AdminOptions<DB, User>) =>
  createAdmin({
    ...options,
    base: '/admin',
    brand: 'Record shop',
    home: () => Sales(options.db),
    resources: {
      Invoice: {
        list: ['InvoiceId', 'CustomerId', 'InvoiceDate', 'BillingCountry', 'Total'],
        sort: '-InvoiceDate',
        filters: ['InvoiceDate', 'CustomerId'],
        fields: { Total: { readOnly: true } },
        inline: ['InvoiceLine'],
        beforeSave: ({ after }) => (after.Total ??= 0),
        afterSave: ({ db, after }) => updateTotal(db, after.InvoiceId),
        can: (user, action) => action !== 'delete' || user.isManager,
      },
      Customer: {
        scope: (query, { isManager, id }) =>
          isManager ? query : query.where('SupportRepId', '=', id),
      },
      Track: {
        list: ['Name', 'AlbumId', 'GenreId', 'UnitPrice'],
        search: ['Name', 'AlbumId'],
        filters: ['GenreId', 'UnitPrice'],
        actions: {
          putOnSale: ({ db, rows }) =>
            db
              .updateTable('Track')
              .set({ UnitPrice: 0.49 })
              .where(
                'TrackId',
                'in',
                rows.map((row) => row.TrackId),
              )
              .execute(),
        },
      },
      Playlist: { inline: ['PlaylistTrack'] },
      Album: {},
      Artist: {},
      Genre: {},
    },
  });
