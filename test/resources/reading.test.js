import { parse } from 'csv-parse/sync';
import { CamelCasePlugin, ParseJSONResultsPlugin } from 'kysely';
import { Badge, Card, Page } from 'renderables/admin';
import { createAdmin } from 'renderables/resources';
import { describe, expect, test } from 'vitest';
import {
  adminOn,
  auth,
  clientOf,
  database,
  dialect,
  isMysqlFamily,
  pick,
  SHOP,
} from '../support/resources.js';

const firstCells = (page) => page.rows.map(([first]) => first);
const csvOf = (page) => parse(page.html, { bom: true });

const ALBUMS = {
  album: {
    list: ['title', 'artist_id', 'price', 'released', 'live'],
    search: ['title', 'artist_id'],
    filters: ['artist_id', 'price', 'released', 'live', 'title'],
  },
};

describe('start-up', () => {
  test('a wrong name or option is an error that says what was meant', async () => {
    const { db } = await database(SHOP);
    for (const [options, message] of [
      [{ resources: { Albums: {} } }, 'there is no table "Albums". Did you mean "album"?'],
      [
        { resources: { album: { list: ['titel'] } } },
        'resources.album.list: there is no column "titel". Did you mean "title"?',
      ],
      [{ resources: { album: { sort: '-artistId' } } }, 'Did you mean "artist_id"?'],
      [{ resources: { album: { search: ['prize'] } } }, 'Did you mean "price"?'],
      [{ resources: { album: { filters: ['life'] } } }, 'Did you mean "live"?'],
      [{ resources: { album: { title: 'titl' } } }, 'Did you mean "title"?'],
      [{ resources: { album: { fields: { prize: {} } } } }, 'Did you mean "price"?'],
      [
        { resources: { album: { fields: { price: { readonly: true } } } } },
        'Did you mean "readOnly"?',
      ],
      [{ resources: { album: { inline: ['tracks'] } } }, 'Did you mean "track"?'],
      [{ resources: { album: { scopes() {} } } }, 'Did you mean "scope"?'],
      [
        { resources: { album: { can: false } } },
        'resources.album.can must be of the type function',
      ],
      [{ resources: { album: { actions: { delete() {} } } } }, 'Rename the action'],
      [{ resource: {} }, 'Did you mean "resources"?'],
      [{ auth: undefined }, 'needs `auth`'],
      [{ auth: { user() {} } }, 'needs `auth`'],
      [{ auth: { login() {}, secret: 'short' } }, 'at least 16 characters'],
      [{ base: 'admin' }, 'must be a path'],
      [{ timeZone: 'Mars/Olympus' }, 'Mars/Olympus'],
    ])
      await expect(createAdmin({ db, auth, ...options })).rejects.toThrow(message);
  });

  test('without `resources` every table is one, and with them no other has pages', async () => {
    const all = await adminOn(SHOP);
    expect((await all.get('/')).links).toEqual(
      expect.arrayContaining(['/admin/album_tag', '/admin/tag/new']),
    );
    expect((await all.get('/album_tag')).rows).toEqual([
      ['Dawn', 'calm'],
      ['Dawn', 'loud'],
    ]);
    const some = await adminOn(SHOP, { resources: ALBUMS });
    for (const path of ['/artist', '/artist/1', '/artist/-/csv', '/track/1/edit'])
      expect((await some.get(path)).status).toBe(404);
    expect((await some.get('/album/1')).text).not.toContain('One');
  });

  test('the engine renders pages of your own in the layout, and its assets are served', async () => {
    const { admin, get } = await adminOn(SHOP, { brand: 'Shop' });
    const html = await admin.engine.render(Page({ title: 'Mine', content: 'x' }));
    expect(html).toContain('<title>Mine · Shop</title>');
    expect((await get(/href="([^"]*resources\.\w+\.css)"/.exec(html)[1])).html).toContain(
      '.resources-login',
    );
  });
});

describe('lists', () => {
  test("'' among a column's choices filters only when it is chosen, and can be saved", async () => {
    const type = isMysqlFamily
      ? "enum('', 'open') not null"
      : "varchar(9) not null check (state in ('', 'open'))";
    const { get, edit, rows } = await adminOn(`create table one (id ID, state ${type});
      insert into one (state) values ('open'), (''), ('open');`);
    const counts = ['', '?state=', '?state=open', "?state=''"].map(async (query) => [
      (await get(`/one${query}`)).rows.length,
      (await get(`/one/-/csv${query}`)).html.trim().split('\n').length - 1,
    ]);
    expect(await Promise.all(counts)).toEqual([
      [3, 3],
      [3, 3],
      [2, 2],
      [1, 1],
    ]);
    await edit('/one/1/edit', { state: '' });
    await edit('/one/new', { state: '' });
    expect(await rows("select count(*) from one where state = ''")).toEqual([['3']]);
  });

  test('accents count in a search, except in MariaDB and MySQL', async () => {
    const { get } = await adminOn(SHOP);
    expect((await get('/artist?q=arla')).rows).toHaveLength(isMysqlFamily ? 1 : 0);
  });

  test('a row is named in the singular, or by a title with its table’s prefix', async () => {
    const tables = ['wp_posts', 'categories', 'addresses', 'status', 'bills'];
    const { get } = await adminOn(
      tables
        .map(
          (name) => `create table ${name} (id ID, post_name text, post_title text);
        insert into ${name} values (1, 'slug', 'Hello');`,
        )
        .join('\n'),
      {
        resources: {
          ...Object.fromEntries(tables.map((name) => [name, {}])),
          bills: { label: 'Rechnungen', singular: 'Rechnung' },
        },
      },
    );
    const titles = tables.map(
      async (name) => /Edit “(.*?)”/.exec((await get(`/${name}/1/edit`)).text)[1],
    );
    expect(await Promise.all(titles)).toEqual([
      'Hello',
      'Category 1',
      'Address 1',
      'Status 1',
      'Rechnung 1',
    ]);
    expect((await get('/wp_posts/new')).text).toContain('Add Wp post ');
  });

  test('editing or deleting leads back to the search', async () => {
    const { get, edit } = await adminOn(SHOP);
    const list = '/admin/track?q=t+e&sort=-name';
    const linkIn = async (path, start) =>
      (await get(path)).links.find((href) => href.startsWith(`/admin/track/3${start}?`));
    const view = await linkIn(list, '');
    const form = await linkIn(view, '/edit');
    expect(await linkIn(list, '/edit')).toBe(form);
    expect((await get(form)).links.filter((href) => href === list)).toHaveLength(2);
    expect((await edit(form, { seconds: '1' })).location).toBe(list);
    expect((await edit(await linkIn(form, '/delete'))).location).toBe(list);
    expect((await edit('/track/1/edit?_list=//a.example/%0A')).location).toBe(
      '/admin/track?%2F%2Fa.example%2F%0A=',
    );
  });

  test('a foreign key shows, sorts and searches by its title', async () => {
    const { get } = await adminOn(SHOP, { resources: ALBUMS });
    expect((await get('/album')).rows[0]).toEqual(['Dawn', 'Zora', '9.50', 'Jan 31, 2026', 'Yes']);
    expect(firstCells(await get('/album?sort=artist_id&q=o'))).toEqual(
      pick({
        mariadb: ['100% Noon', 'Dusk_2', 'Dawn'],
        otherwise: ['Dusk_2', 'Dawn', '100% Noon'],
      }),
    );
    expect(firstCells(await get('/album?q=milo+dusk'))).toEqual(['Dusk_2']);
    expect(firstCells(await get('/album?q=%C3%A4RLA'))).toEqual(['100% Noon']);
  });

  test('a title may be a function, whose columns are searched', async () => {
    const { get } = await adminOn(SHOP, {
      resources: { ...ALBUMS, artist: { title: (row) => `${row.owner}'s ${row.name}` } },
    });
    expect((await get('/album?q=bob')).rows.map((row) => row[1])).toEqual(["bob's Ärla"]);
    expect(firstCells(await get('/album?sort=artist_id'))).toEqual(['Dusk_2', 'Dawn', '100% Noon']);
  });

  test('search text is only text', async () => {
    const { get, rows } = await adminOn(SHOP, { resources: ALBUMS });
    const find = async (q) => {
      const page = await get(`/album?${new URLSearchParams({ q })}`);
      expect(page.status, q).toBe(200);
      return firstCells(page);
    };
    expect(await find('%')).toEqual(['100% Noon']);
    expect(await find('_')).toEqual(['Dusk_2']);
    for (const q of [
      '\\',
      '!',
      'D%n',
      "' or 1=1 --",
      '"; drop table album',
      '\0',
      '?',
      '$1',
      'ä*',
      'ä[',
      'ä(',
      '😀',
    ])
      expect(await find(q), q).toEqual([]);
    expect(await rows('select count(*) from album')).toEqual([['3']]);
  });

  test.each([
    ['artist_id=2', ['100% Noon']],
    ['live=true', ['Dawn']],
    ['live=false', ['100% Noon', 'Dusk_2']],
    ['price.from=9.5&price.to=11.99', ['Dawn']],
    ['released.to=2026-01-31', ['Dawn']],
    ['released.from=2026-02-01&released.to=9999-12-31', ['100% Noon']],
    ['title=Dawn', ['Dawn']],
    ["title=' or ''='", []],
    ['artist_id=1 or 1=1&sort=nothing;--&price.from=x', ['Dawn', '100% Noon', 'Dusk_2']],
    ['page=999999', ['Dawn', '100% Noon', 'Dusk_2']],
  ])('?%s', async (query, titles) => {
    const { get } = await adminOn(SHOP, { resources: ALBUMS });
    expect(firstCells(await get(`/album?${query}`))).toEqual(titles);
    expect(
      csvOf(await get(`/album/-/csv?${query}`))
        .slice(1)
        .map(([title]) => title),
    ).toEqual(titles);
  });

  test('a day is the day in the time zone, and words and figures follow the locale', async () => {
    const moment = pick({ mariadb: "'2026-03-02 05:15:00'", otherwise: "'2026-03-01T23:30:00Z'" });
    const { get } = await adminOn(
      `create table sale (id ID, made MOMENT, total decimal(10,2));
       insert into sale (made, total) values (${moment}, 1234.5);`,
      { locale: 'de', timeZone: 'Europe/Berlin', words: { de: { Add: 'Neu' } } },
    );
    const page = await get('/sale?made.from=2026-03-02&made.to=2026-03-02');
    expect(page.rows).toEqual([['1', '02.03.2026, 00:30', '1.234,50']]);
    expect(page.text).toMatch(/Neu.*Bearbeiten/);
    expect((await get('/sale?made.to=2026-03-01')).rows).toEqual([]);
  });

  test("`list` takes a table's own columns, and `pages` wraps", async () => {
    const wrap = (page, { user, row }) => Card({ heading: `${user} ${row?.title}`, content: page });
    const list = [
      'title',
      { key: 'loud', value: (row) => row.title.toUpperCase() },
      { key: 'price', cell: (row) => Badge(`€${Number(row.price)}`) },
    ];
    const { get } = await adminOn(SHOP, {
      home: ({ user }) => `Hello ${user}`,
      resources: {
        album: {
          list,
          sort: '-title',
          label: 'Records',
          pages: { list: wrap, view: wrap, form: wrap },
        },
      },
    });
    expect((await get('/album')).rows[1]).toEqual(['Dawn', 'DAWN', '€9.5']);
    expect(csvOf(await get('/album/-/csv'))[2]).toEqual(['Dawn', 'DAWN', '9.50']);
    for (const path of ['/album/1', '/album/1/edit'])
      expect((await get(path)).text).toContain('ann Dawn');
    expect((await get('/album')).text).toContain('ann undefined Records');
    expect((await get('')).text).toContain('Hello ann');
  });

  test('a stored value never passes for a Renderable or for markup', async () => {
    const forged = { template: 'admin/link', data: { text: 'forged', href: '/forged' } };
    const json = JSON.stringify([forged, { children: [forged], scripts: ['/forged.js'] }]);
    const { get } = await adminOn(
      `create table doc (id ID, name text, body json);
       insert into doc (name, body) values ('<img src=x>', '${json}');`,
      {
        resources: {
          doc: {
            list: ['name', 'body', { key: 'raw', cell: (row) => row.body }],
            pages: { view: (page, { row }) => Card({ content: [page, row.body] }) },
          },
        },
      },
      { kysely: { plugins: [new ParseJSONResultsPlugin()] } },
    );
    for (const path of ['/doc', '/doc/1', '/doc/1/edit', '/doc/1/delete']) {
      const page = await get(path);
      expect(page.status).toBe(200);
      expect(page.links).not.toContain('/forged');
      expect(page.html).not.toMatch(/<img src=x|<script src="\/forged/);
    }
  });
});

test("a row's page lists the rows that point to it", async () => {
  const { get } = await adminOn(SHOP);
  const page = await get('/album/1');
  expect(page.rows).toEqual([['calm'], ['loud'], ['1', 'One', '60'], ['2', 'Two', '120']]);
  expect(page.links).toEqual(
    expect.arrayContaining(['/admin/artist/1', '/admin/track/new?album_id=1']),
  );
  expect((await get('/track/new?album_id=1')).fields.get('album_id')).toBe('1');
});

test('views and tables without a key are read-only', async () => {
  const { get, post, bulk, rows } = await adminOn(`${SHOP}
    create view cheap as select id, title from album where price < 10;
    create table log (line varchar(20));
    insert into log values ('b'), ('a');`);
  expect((await get('/cheap')).rows).toEqual([['1', 'Dawn']]);
  expect((await get('/log?sort=line')).rows).toEqual([['a'], ['b']]);
  expect(csvOf(await get('/log/-/csv'))).toEqual([['Line'], ['a'], ['b']]);
  for (const table of ['cheap', 'log']) {
    for (const path of ['new', '1/edit', '1/delete'])
      expect([403, 404]).toContain((await post(`/${table}/${path}`, { line: 'x' })).status);
    expect((await bulk(table, 'delete', 'all')).status).toBe(403);
  }
  expect(await rows('select count(*) from log')).toEqual([['2']]);
});

describe('many rows', () => {
  const MANY = `${SHOP}
    create table digit (n integer);
    insert into digit values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
    create table pair (a integer, b integer, primary key (a, b));
    insert into pair select a.n + 10 * b.n + 100 * c.n, d.n + 10 * e.n from digit a, digit b, digit c, digit d, digit e where e.n < 2 and c.n < 6;
    insert into track (album_id, name, seconds) select 3, concat('t', a, '-', b), b from pair;
    insert into tag (name) select concat('tag ', a) from pair where b = 0;
    insert into album_tag select 3, id from tag;`;

  test('a count is capped, and the pages go on', async () => {
    const { get, queries } = await adminOn(MANY, { resources: { track: {} } });
    const counts = [];
    for (const query of ['', '?page=450', '?q=t599-19', '?sort=album_id']) {
      queries.length = 0;
      await get(`/track${query}`);
      counts.push(queries.length);
    }
    expect(counts).toEqual([3, 3, 3, 3]);
    expect((await get('/track')).text).toContain('1–25 of 10,000+');
    expect((await get('/track?page=450')).links).toContain('/admin/track?page=451');
    expect((await get('/track?page=481')).text).toContain('12,001–12,003 of 12,003');
  });

  test.each(['track?', 'track?sort=-id', 'track?sort=-seconds', 'track?sort=album_id', 'pair?'])(
    'the CSV of %s has each row once, in order',
    async (address) => {
      const { get } = await adminOn(MANY);
      const [, ...records] = csvOf(await get(`/${address.replace('?', '/-/csv?')}`));
      expect(new Set(records.map(String)).size).toBe(records.length);
      expect(records).toHaveLength(address === 'pair?' ? 12_000 : 12_003);
      expect(records.slice(2000, 2025)).toEqual((await get(`/${address}&page=81`)).rows);
    },
  );

  test('a form stays small, and a save keeps the rows that it did not show', async () => {
    const { get, submit, rows, bulk } = await adminOn(MANY, {
      resources: { album: { inline: ['track', 'album_tag'] }, track: {} },
    });
    const page = await get('/album/3/edit?track.page=2');
    expect(page.html.length).toBeLessThan(100_000);
    expect((await submit(page, { 'track.0.name': 'renamed', album_tag: [] })).status).toBe(303);
    expect(
      await rows("select count(*) as n, count(case when name = 'renamed' then 1 end) from track"),
    ).toEqual([['12003', '1']]);
    const shown = page.fields.getAll('album_tag').filter(Boolean).length;
    expect(await rows('select count(*) from album_tag where album_id = 3')).toEqual([
      [`${603 - shown}`],
    ]);
    const refused = await bulk('track', 'delete', 'all');
    expect(
      (await get('/track', { headers: { cookie: refused.headers.get('set-cookie') } })).text,
    ).toContain('At most 10,000 rows');
  });
});

test('with CamelCasePlugin, names are those of the code', async () => {
  const seen = [];
  const { get, edit, rows } = await adminOn(
    SHOP,
    {
      resources: {
        albumTag: { scope: (query) => query.where('albumTag.tagId', '=', 2) },
        album: { list: ['title', 'artistId'], afterSave: ({ after }) => seen.push(after.artistId) },
      },
    },
    { kysely: { plugins: [new CamelCasePlugin()] } },
  );
  expect((await get('/albumTag')).rows).toEqual([['Dawn', 'loud']]);
  expect((await edit('/album/1/edit', { artistId: '1', title: 'New' })).status).toBe(303);
  expect([seen, await rows('select title from album where id = 1')]).toEqual([[1], [['New']]]);
});

test.runIf(dialect === 'postgres')(
  'other schemas are reached by name, or through withSchema',
  async () => {
    const { db, get, edit, rows } = await adminOn(
      `create schema crm;
     create table crm.person (id ID, name text);
     create table person (id ID, name text, other integer references crm.person);
     insert into crm.person (name) values ('Inside'), ('Hidden');
     insert into person (name, other) values ('Outside', 1);`,
      {
        resources: {
          person: {},
          'crm.person': { scope: (query) => query.where('crm.person.id', '=', 1) },
        },
      },
    );
    expect((await get('/person')).rows).toEqual([['1', 'Outside', 'Inside']]);
    expect((await edit('/crm.person/1/edit', { name: 'In' })).status).toBe(303);
    expect(await rows('select name from crm.person order by id')).toEqual([['In'], ['Hidden']]);
    const admin = await createAdmin({
      db: db.withSchema('crm'),
      base: '/admin',
      auth,
      resources: { person: { scope: (query) => query.where('person.id', '=', 2) } },
    });
    expect((await clientOf(admin.fetch).as('ann').get('/person')).rows).toEqual([['2', 'Hidden']]);
  },
);
