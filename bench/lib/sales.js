import { sql } from 'kysely';
import { createAdmin } from 'renderables/resources';
import { connect } from '../../test/support/database-servers.js';

export const ROWS = 1_000_000;

/** A million sales, all of one shop, and a refund that points to one of them. */
export async function fill(address, dialect) {
  const day = {
    sqlite: "date('2026-01-01', (n % 365) || ' days')",
    postgres: "date '2026-01-01' + n % 365",
    mariadb: "'2026-01-01' + interval (n % 365) day",
  }[dialect];
  const db = connect(address);
  for (const statement of [
    'create table digit (d integer primary key)',
    'insert into digit values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)',
    'create table thousand (k integer primary key)',
    'insert into thousand select a.d + 10 * b.d + 100 * c.d from digit a, digit b, digit c',
    'create table shop (id integer primary key, name varchar(40) not null)',
    "insert into shop values (1, 'Harbour')",
    'create table customer (id integer primary key, name varchar(40) not null)',
    "insert into customer select k, concat('Customer ', k) from thousand",
    `create table sale (id integer primary key, shop_id integer not null, customer_id integer not null,
      name varchar(40) not null, sold date not null, total decimal(10,2) not null,
      foreign key (shop_id) references shop (id), foreign key (customer_id) references customer (id))`,
    `insert into sale select n, 1, n % 1000, concat('Note ', n), ${day}, n % 9973 / 4.0
      from (select a.k * 1000 + b.k + 1 as n from thousand a, thousand b) numbers order by n`,
    'create index sale_customer on sale (customer_id)',
    'create table refund (id integer primary key, sale_id integer, foreign key (sale_id) references sale (id))',
    'insert into refund values (1, 500000)',
    dialect === 'mariadb' ? 'analyze table sale' : 'analyze',
  ])
    await sql.raw(statement).execute(db);
  await db.destroy();
}

/** Gives a function that gets a page. */
export async function openAdmin(db) {
  const { fetch } = await createAdmin({
    db,
    auth: { user: () => 'ann', loginUrl: '/login' },
    resources: {
      sale: { search: ['name'], filters: ['customer_id', 'sold'] },
      shop: { inline: ['sale'] },
      customer: {},
      refund: {},
    },
  });
  return async (path) => {
    const response = await fetch(new Request(`http://localhost${path}`));
    if (!response.ok) throw new Error(`${path} gave ${response.status}.`);
    return response;
  };
}
