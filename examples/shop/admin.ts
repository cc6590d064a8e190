import { type Kysely, sql } from 'kysely';
import { Card, Chart } from 'renderables/admin';
import { type AdminOptions, createAdmin } from 'renderables/resources';
import type { DB, User } from './data.js';

const MONTH = sql<string>`concat(substr(cast(${sql.ref('InvoiceDate')} as char(10)), 1, 8), '01')`;
const SUM = sql<number>`coalesce(round(sum(${sql.ref('UnitPrice')} * ${sql.ref('Quantity')}), 2), 0)`;

async function Sales(db: Kysely<DB>) {
  const points = await db
    .selectFrom('Invoice')
    .select([MONTH.as('time'), db.fn.sum<number>('Total').as('value')])
    .groupBy('time')
    .execute();
  const format = { style: 'currency', currency: 'EUR' } as const;
  return Card({ content: Chart({ label: 'Sales by month', type: 'bar', points, format }) });
}

export const createShop = (options: AdminOptions<DB, User>) =>
  createAdmin({
    ...options,
    base: '/admin',
    brand: 'Record shop',
    home: ({ user }) => user.isManager && Sales(options.db),
    resources: {
      Invoice: {
        list: ['InvoiceId', 'CustomerId', 'InvoiceDate', 'BillingCountry', 'Total'],
        sort: '-InvoiceDate',
        filters: ['InvoiceDate', 'CustomerId'],
        fields: { Total: { readOnly: true } },
        inline: ['InvoiceLine'],
        can: (user, action) => action !== 'delete' || user.isManager,
        beforeSave: ({ after }) => (after.Total ??= 0),
        afterSave({ db, after: { InvoiceId: id } }) {
          const sum = db.selectFrom('InvoiceLine').select(SUM.as('n')).where('InvoiceId', '=', id);
          return db.updateTable('Invoice').set('Total', sum).where('InvoiceId', '=', id).execute();
        },
      },
      Customer: {
        scope: (query, user) =>
          user.isManager ? query : query.where('SupportRepId', '=', user.id),
      },
      Track: {
        list: ['Name', 'AlbumId', 'GenreId', 'UnitPrice'],
        search: ['Name', 'AlbumId'],
        filters: ['GenreId', 'UnitPrice'],
        actions: {
          putOnSale({ db, rows }) {
            const ids = rows.map((row) => row.TrackId);
            return db
              .updateTable('Track')
              .set('UnitPrice', 0.49)
              .where('TrackId', 'in', ids)
              .execute();
          },
        },
      },
      Playlist: { inline: ['PlaylistTrack'] },
      Album: {},
      Artist: {},
      Genre: {},
    },
  });
