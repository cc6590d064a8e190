import { describe, expect, test } from 'vitest';
import { adminFor, isPostgres, isSqlite, optionsOf, saveChoice } from '../support/admin-pages.js';
import { adminOn, clientOf, database, isMysqlFamily, SHOP } from '../support/resources.js';

const own = (query, user) => query.where('owner', '=', user);

test
  .runIf(isMysqlFamily)
  .each(['NO_BACKSLASH_ESCAPES', 'ANSI_QUOTES', 'ANSI,NO_BACKSLASH_ESCAPES'])(
  'text stays text under the sql_mode %s',
  async (mode) => {
    const { get, edit, rows } = await adminOn(
      'create table one (k varchar(20) primary key, note varchar(20));',
      {},
      { session: `set sql_mode = '${mode}'` },
    );
    for (const text of ["O'Neil", 'C:\\new\\', '\\\'"?', 'a\\%_']) {
      const { location } = await edit('/one/new', { k: text });
      await edit(`${location}/edit`, { note: text });
      expect(await rows('select k, note from one')).toEqual([[text, text]]);
      expect((await get(`/one?${new URLSearchParams({ q: text })}`)).rows).toEqual([[text, text]]);
      expect((await edit(`${location}/delete`)).status).toBe(303);
    }
  },
);

describe('a hidden column', () => {
  const CARDS = `
    create table card (id ID, name varchar(9), digits varchar(20) unique, api_key varchar(20));
    create table charge (id ID, name varchar(9), card_digits varchar(20), foreign key (card_digits) references card (digits));
    insert into card (name, digits, api_key) values ('Blue', 'hush-9001', 'hush-9002'), ('Gold', 'hush-1003', 'hush-1004');
    insert into charge (name, card_digits) values ('Tea', 'hush-9001');`;
  const fields = { digits: { hidden: true } };

  test.each(['digits', 'api_key'])('is exported as its cell masks it: %s', async (key) => {
    const cell = (row) => `***${row[key].at(-1)}`;
    const { get } = await adminOn(CARDS, {
      resources: { card: { fields, list: ['name', { key, cell }] } },
    });
    const { html } = await get('/card/-/csv');
    expect(html).toMatch(/Blue,\*\*\*[12]\r?\nGold,\*\*\*[34]/);
    expect(html + (await get('/card')).html).not.toContain('hush');
    expect((await get('/card?q=hush')).rows).toEqual([]);
    expect((await get(`/card?sort=${key}`)).rows.map(([name]) => name)).toEqual(['Blue', 'Gold']);
  });

  test('is not given away by a foreign key that points to it', async () => {
    const { get, post } = await adminOn(CARDS, { resources: { card: { fields }, charge: {} } });
    const paths = `/card/1 /card/1/delete /charge /charge/-/csv /charge?card_digits.q=l
      /charge/1 /charge/1/edit /charge/1/delete /charge/new`;
    const found = await post('/charge/new', { '_search:card_digits': 'l' });
    for (const page of [found, ...(await Promise.all(paths.split(/\s+/).map((path) => get(path))))])
      expect([page.path, page.status, page.html.match(/.{0,40}hush/)?.[0]]).toEqual([
        page.path,
        200,
        undefined,
      ]);
    expect((await get('/charge?q=9001')).rows).toEqual([]);
    const guessed = await post('/charge/new', { '_search:card_digits': '9001' });
    expect(optionsOf(guessed, 'card_digits')).not.toHaveProperty('Blue');
  });

  test('is a conflict where someone else changed such a foreign key', async () => {
    const { get, submit, run } = await adminOn(CARDS, {
      resources: { card: { fields }, charge: {} },
    });
    const form = await get('/charge/1/edit');
    await run("update charge set card_digits = 'hush-1003'");
    const page = await submit(form, { card_digits: '' });
    expect([page.status, page.errors.card_digits]).toEqual([409, expect.stringContaining('Gold')]);
    expect(page.html).not.toContain('hush');
  });

  test('is still what such a foreign key is saved with', async () => {
    const client = await adminOn(CARDS, { resources: { card: { fields }, charge: {} } });
    const { get, edit, submit, rows } = client;
    await edit('/charge/1/edit', { name: 'Bun' });
    await saveChoice(client, await get('/charge/new'), 'card_digits', 'Gold');
    const add = (await get('/card/1')).links.find((link) => link.includes('/charge/new'));
    await submit(await get(add));
    expect(await rows('select card_digits from charge order by id')).toEqual([
      ['hush-9001'],
      ['hush-1003'],
      ['hush-9001'],
    ]);
  });
});

describe('secrets', () => {
  test("are told by their own and their table's names, and start-up says which", async () => {
    const hidden =
      'account.stripe_key member.twofa_key shop.sendgridKey coin.token_symbol authtoken_token.key api_keys.key login.security_stamp'.split(
        ' ',
      );
    const all = [...hidden, 'settings.key', 'item.sort_key', 'peer.public_key'];
    const tableOf = (name) => name.split('.')[0];
    const scripts = all.map(
      (name) => `create table ${tableOf(name)} (id ID, name text, "${name.split('.')[1]}" text);
        insert into ${tableOf(name)} values (1, 'Ann', 'hush');`,
    );
    const { get, warned } = await adminFor((await database(scripts.join('\n'))).db);
    for (const name of all)
      for (const path of ['', '/1', '/1/edit', '/-/csv']) {
        const { html } = await get(`/${tableOf(name)}${path}`);
        expect(html.includes('hush'), name + path).toBe(!hidden.includes(name));
      }
    expect(all.filter((name) => warned.join().includes(name))).toEqual(hidden);
  });

  test('that the program has decided about are not reported', async () => {
    const { db } = await database('create table coin (id ID, token_symbol text, api_key text);');
    const fields = { token_symbol: { hidden: false }, api_key: { hidden: true } };
    expect((await adminFor(db, { resources: { coin: { fields } } })).warned).toEqual([]);
  });
});

describe('what is typed into a password field is never printed', () => {
  const SAFES = `
    create table safe (id ID, name varchar(9) unique, pin varchar(9));
    create table drawer (id ID, safe_id integer, code varchar(9), foreign key (safe_id) references safe (id));
    insert into safe (name) values ('Big'), ('Small');`;
  const typed = { name: 'Typed', pin: 'hush1', 'drawer.0.code': 'hush2' };
  const resources = {
    safe: {
      inline: ['drawer'],
      fields: { pin: { type: 'password' } },
      can: (user) => user === 'ann',
    },
    drawer: { fields: { code: { type: 'password' } } },
  };

  test('on the page of any refusal', async () => {
    const { admin, as, post } = await adminOn(SAFES, { resources });
    const pages = [
      await clientOf(admin.fetch).post('/safe/1/edit', typed),
      await as('bob').post('/safe/1/edit', typed),
      await as('bob').post('/safe/new', typed),
      await post('/safe/9/edit', typed),
      await post('/safe/1/edit', { ...typed, name: 'Small' }),
    ];
    expect(pages.map(({ status, html }) => [status, html.match(/hush\d/g)])).toEqual(
      [401, 403, 403, 404, 422].map((status) => [status, null]),
    );
  });
});

describe('inline rows that may be listed but not viewed', () => {
  const track = { list: ['name'], can: (_user, action) => action === 'list' };

  test('show no more than their list', async () => {
    const { get, edit, run, rows } = await adminOn(SHOP, {
      resources: { album: { inline: ['track'] }, track },
    });
    await run('update track set seconds = 987654');
    for (const page of [
      await get('/album/1'),
      await get('/album/1/edit'),
      await edit('/album/1/edit', { title: '' }),
      await edit('/album/1/edit', { 'track.0._key': '1', _edit: 'refresh' }),
    ])
      expect(page.html).not.toContain('987654');
    expect((await edit('/album/1/edit', { title: 'Kept' })).status).toBe(303);
    expect(await rows('select count(*) from track')).toEqual([['3']]);
  });

  test('are closed row by row', async () => {
    const can = (_user, action, row) => action === 'list' || row?.name !== 'Two';
    const { get, edit, run, rows } = await adminOn(SHOP, {
      resources: { album: { inline: ['track'] }, track: { ...track, can } },
    });
    await run('update track set seconds = 987650 + id');
    expect([...new Set((await get('/album/1/edit')).html.match(/98765\d/g))]).toEqual(['987651']);
    await edit('/album/1/edit', { 'track.0.name': 'Uno' });
    expect(await rows('select name from track order by id')).toEqual([['Uno'], ['Two'], ['Three']]);
  });
});

test('a search through a foreign key misses the titles that `can` closes', async () => {
  const can = (user, action, row) => action !== 'view' || !row || row.owner === user;
  const { get, bulk, as } = await adminOn(SHOP, { resources: { artist: { can }, album: {} } });
  expect((await get('/album?q=rla')).rows).toEqual([]);
  expect((await get('/album?q=noon+rla')).rows).toEqual([]);
  expect((await get('/album/-/csv?q=rla')).html).not.toContain('Noon');
  expect((await bulk('album', 'delete', 'all', '?q=rla')).html).not.toContain('Noon');
  expect((await get('/album?q=zora')).rows).toHaveLength(1);
  expect((await as('bob').get('/album?q=rla')).rows).toHaveLength(1);
});

test("a multiple picker does not write a join table's read-only column", async () => {
  const { edit, post, rows } = await adminOn(SHOP, {
    resources: {
      album: { inline: ['album_tag'] },
      album_tag: { fields: { tag_id: { readOnly: true } } },
    },
  });
  for (const path of ['/album/1/edit', '/album/new'])
    expect((await post(path, { title: 'Typed', album_tag: '3' })).status).toBe(403);
  expect((await edit('/album/1/edit', { title: 'Kept' })).status).toBe(303);
  expect(await rows('select * from album_tag order by 2')).toEqual([
    ['1', '1'],
    ['1', '2'],
  ]);
});

test.each([
  ["('ann', 1), ('bob', 1)", 409],
  ["('bob', 1), ('ann', 1)", 409],
  ["('ann', 1), ('ann', 1), ('bob', 2)", 303],
])('`can` is asked about each keyless row that a cascade reaches: %s', async (values, status) => {
  const { post } = await adminOn(
    `create table page (id ID, name text);
     create table remark (owner text, page_id integer, body text, foreign key (page_id) references page (id) on delete cascade);
     insert into page (name) values ('a'), ('b');
     insert into remark (owner, page_id) values ${values};`,
    {
      resources: {
        page: {},
        remark: { can: async (user, _action, row) => !row || row.owner === user },
      },
    },
  );
  expect((await post('/page/1/delete')).status).toBe(status);
});

describe('a row out of scope', () => {
  test.runIf(isPostgres)('is left alone in a table that inherits, under the same key', async () => {
    const { get, submit, rows } = await adminOn(
      `create table doc (id integer primary key, name text, owner text);
       create table old_doc () inherits (doc);
       insert into doc values (1, 'Mine', 'ann');
       insert into old_doc values (1, 'Theirs', 'bob');`,
      { resources: { doc: { scope: own } } },
    );
    await submit(await get('/doc/1/edit'), { name: 'Typed' });
    await submit(await get('/doc/1/delete'));
    expect(await rows('select name from old_doc')).toEqual([['Theirs']]);
  });

  test.runIf(isSqlite).each([
    ['id ID, name text unique on conflict replace', '/doc/new'],
    ['id ID, name text unique on conflict replace', '/doc/1/edit'],
    ['id integer, name text primary key on conflict replace', '/doc/new'],
  ])('is not replaced: %s, at %s', async (columns, path) => {
    const { edit, rows } = await adminOn(
      `create table doc (${columns}, owner text);
       insert into doc values (1, 'Mine', 'ann'), (2, 'Theirs', 'bob');`,
      { resources: { doc: { scope: own } } },
    );
    expect((await edit(path, { name: 'Theirs', owner: 'ann' })).errors).toEqual({
      name: 'This value is already in use.',
    });
    expect(await rows('select owner from doc order by id')).toEqual([['ann'], ['bob']]);
  });

  const SHELVES = `
    create table shelf (room varchar(5), n integer, name varchar(9), owner varchar(9), primary key (room, n));
    create table book (id ID, room varchar(5) default 'b', n integer, foreign key (room, n) references shelf (room, n));
    insert into shelf values ('a', 1, 'Mine', 'ann'), ('b', 1, 'Theirs', 'bob'), ('b', 2, 'Lent', 'ann');`;

  test.each([
    ['left out of the post', {}],
    ['hidden', { room: { hidden: true } }],
    ['read-only', { room: { readOnly: true } }],
  ])('is not pointed to by the default of a column that is %s', async (_name, fields) => {
    const { post, rows } = await adminOn(SHELVES, {
      resources: { shelf: { scope: own }, book: { fields } },
    });
    expect((await post('/book/new', { n: '1' })).status).toBe(422);
    expect((await post('/book/new', { n: '2' })).status).toBe(303);
    expect(await rows('select room, n from book')).toEqual([['b', '2']]);
  });

  test('is not pointed to by changing one part of a foreign key', async () => {
    const { post, rows } = await adminOn(`${SHELVES}\ninsert into book values (1, 'b', 2);`, {
      resources: { shelf: { scope: own }, book: {} },
    });
    await post('/book/1/edit', { n: '1' });
    expect(await rows('select room, n from book')).toEqual([['b', '2']]);
  });
});

test.each(['a.nn', 'Ann', 'ánn'])(
  "a login as %s does not start the count of ann's wrong passwords again",
  async (other) => {
    const login = (name, password) => name === other && password === 'right' && { name };
    const { post } = await adminOn('create table one (id ID);', {
      auth: { login, secret: 'sixteen characters' },
    });
    const attempt = async (name, password) => (await post('/-/login', { name, password })).status;
    for (const _time of [1, 2, 3]) await attempt('ann', 'wrong');
    expect(await attempt(other, 'right')).toBe(303);
    for (const _time of [4, 5]) await attempt('ann', 'wrong');
    expect(await attempt('ann', 'wrong')).toBe(429);
  },
);

test.each([
  ['http://localhost', {}, false],
  ['https://localhost', {}, true],
  ['http://localhost', { 'x-forwarded-proto': 'https' }, true],
])(
  "the flash cookie is for the admin's path, and secure on https: %s %j",
  async (origin, more, isSecure) => {
    const { admin } = await adminOn(SHOP);
    async function cookieFrom(path, init, cookie = '') {
      const headers = { 'x-user': 'ann', cookie, ...more };
      const response = await admin.fetch(new Request(origin + path, { ...init, headers }));
      return response.headers.get('set-cookie').split('; ');
    }
    const body = new URLSearchParams({ name: 'x' });
    const set = await cookieFrom('/admin/tag/1/edit', { method: 'POST', body });
    expect([set.includes('Path=/admin'), set.includes('Secure')]).toEqual([true, isSecure]);
    expect(await cookieFrom('/admin/tag/1', {}, set[0])).toEqual(
      expect.arrayContaining(['Path=/admin', 'Max-Age=0']),
    );
  },
);

describe('a row that the user may list but not view', () => {
  const DOCS = `
    create table doc (id ID, name varchar(9), body text, state varchar(9) check (state in ('won', 'lost')));
    insert into doc (name, body, state) values ('Open', 'Acme', 'won'), ('Shut', 'Acme', 'won'), ('Other', 'x', 'lost');`;
  const notToView = (_user, action) => action !== 'view';
  const byRow = (_user, action, row) => action !== 'view' || row?.name !== 'Shut';
  const withDoc = (doc, more) => ({ ...more, resources: { doc: { list: ['name'], ...doc } } });

  test.each([
    ['by its values', withDoc({ can: byRow }), ['Open']],
    ["by its table's rule", withDoc({ can: notToView }), []],
    ['by the rule for all tables', withDoc({}, { can: notToView }), []],
  ])('is found only by what the list shows, if it is closed %s', async (_how, options, open) => {
    const { get } = await adminOn(DOCS, options);
    for (const [query, names] of [
      ['q=acme', open],
      ['q=acme+shut', []],
      ['q=shut', ['Shut']],
      ['q=shut&state=won', open.length > 0 ? [] : ['Shut']],
      ['q=shut&state=lost', open.length > 0 ? [] : ['Shut']],
    ]) {
      const found = (await get(`/doc?${query}`)).rows.flat().filter((it) => !/Nothing/.test(it));
      expect(found, query).toEqual(names);
    }
    for (const [query, names] of [
      ['q=acme', open],
      ['state=won', open],
    ])
      expect((await get(`/doc/-/csv?${query}`)).html.split(/\s+/).slice(1, -1), query).toEqual(
        names,
      );
  });

  test('is found by the columns that the options name', async () => {
    const { get } = await adminOn(
      DOCS,
      withDoc({ can: notToView, search: ['body'], filters: ['state'] }),
    );
    expect((await get('/doc?q=acme&state=won')).rows).toEqual([['Open'], ['Shut']]);
  });
});
