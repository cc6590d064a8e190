import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { adminOn, dialect, pick, SHOP } from '../support/resources.js';

const writesIn = (queries) => queries.filter((query) => /^(?:insert|update|delete)/.test(query));
const INLINE = { resources: { album: { inline: ['track', 'album_tag'] } } };
const TRACKS = 'select album_id, name, seconds from track order by id';

describe('a row', () => {
  test('is created with its defaults, and shown', async () => {
    const { edit, rows, get } = await adminOn(`
      create table item (id ID, name varchar(20) not null, size varchar(5) not null default 'm' check (size in ('s', 'm')),
        active boolean not null default true, made READING not null default current_timestamp${pick({ mysql: '(6)', otherwise: '' })}, note text, twice integer generated always as (length(name) * 2) stored);`);
    const form = await get('/item/new');
    expect(form.html).toContain('<option value="m" selected>');
    expect([...form.fields.keys()].filter((name) => /^(?:id|twice)$/.test(name))).toEqual([]);
    expect((await edit('/item/new', {})).errors).toEqual({ name: 'This field is required.' });
    const saved = await edit('/item/new', { name: ' abc ' });
    expect(saved.location).toBe('/admin/item/1');
    expect(
      await rows('select name, size, note, twice from item where active and made is not null'),
    ).toEqual([['abc', 'm', null, '6']]);
    expect(
      (await get('/item/1', { headers: { cookie: saved.headers.get('set-cookie') } })).text,
    ).toContain('Saved “abc”.');
    expect((await edit('/item/1/edit', { active: [] })).status).toBe(303);
    expect(await rows('select count(*) from item where active')).toEqual([['0']]);
    expect((await edit('/item/new?size=s', { name: 'x', _then: 'add' })).location).toBe(
      '/admin/item/new?size=s',
    );
  });

  test('is written only where it was changed', async () => {
    const { edit, queries, post } = await adminOn(SHOP, INLINE);
    queries.length = 0;
    expect((await edit('/album/1/edit', {})).status).toBe(303);
    expect((await edit('/album/1/edit', { price: '9.500' })).status).toBe(303);
    expect(writesIn(queries)).toEqual([]);
    await edit('/album/1/edit', { title: 'Morning' });
    await post('/album/1/edit', { price: '1' });
    expect(
      writesIn(queries).map((query) => /set (.*) =.* where/.exec(query)[1].slice(1, -1)),
    ).toEqual(['title', 'price']);
  });

  test('is refused with a message on the field, and the input is given back', async () => {
    const { edit, rows } = await adminOn(SHOP);
    for (const [path, changes, errors] of [
      ['artist/1', { name: 'Milo' }, { name: 'This value is already in use.' }],
      ['artist/1', { name: 'x'.repeat(21) }, { name: 'Enter at most 20 characters.' }],
      ['artist/1', { name: ' ' }, { name: 'This field is required.' }],
      [
        'track/1',
        { name: 'Two' },
        {
          name: 'This combination is already in use.',
          album_id: 'This combination is already in use.',
        },
      ],
      ['track/1', { seconds: '1.5' }, { seconds: 'Enter a whole number.' }],
      [
        'track/1',
        { seconds: '9'.repeat(20) },
        { seconds: expect.stringContaining('Enter a number from -') },
      ],
      ['album/1', { price: '-1' }, { price: 'The database does not allow this value.' }],
      ['album/1', { price: '1.005' }, { price: 'Enter at most 2 decimal places.' }],
      [
        'album/1',
        { price: '123456789' },
        { price: 'This number has more digits than can be stored.' },
      ],
      [
        'album/1',
        { released: '2026-02-30', price: 'abc' },
        {
          released: expect.stringContaining('real date'),
          price: expect.stringContaining('a number'),
        },
      ],
      ['album/1', { artist_id: '99' }, { artist_id: 'Choose one that exists.' }],
      ['album/1', { artist_id: '2 or 1=1' }, { artist_id: 'Choose one that exists.' }],
    ]) {
      const page = await edit(`/${path}/edit`, changes);
      expect([page.status, page.errors]).toEqual([422, errors]);
      for (const [name, text] of Object.entries(changes)) expect(page.fields.get(name)).toBe(text);
    }
    expect((await edit('/album_tag/new', { album_id: '1', tag_id: '1' })).errors.tag_id).toBe(
      'This combination is already in use.',
    );
    expect(await rows('select name from artist where id = 1')).toEqual([['Zora']]);
  });

  test('a named check and a unique index find their fields', async () => {
    const { edit } = await adminOn(`
      create table stay (id ID, "first day" integer, last_day integer, email varchar(30), constraint in_order check ("first day" <= last_day));
      create unique index one_email on stay (${pick({ mariadb: 'email', otherwise: 'lower(email)' })});
      insert into stay (email) values ('a@example.com');`);
    expect(
      Object.keys((await edit('/stay/new', { 'first day': '2', last_day: '1' })).errors),
    ).toEqual(['first day', 'last_day']);
    expect((await edit('/stay/new', { email: 'A@example.com' })).errors).toEqual({
      email: 'This value is already in use.',
    });
  });

  test('`fields` labels, locks, hides and checks', async () => {
    const fields = {
      title: { label: 'Called', help: 'As printed', schema: z.string().min(3, 'Too short') },
      price: { schema: v.pipe(v.number(), v.maxValue(50, 'Too dear')) },
      released: { readOnly: true },
      live: { hidden: true },
    };
    const { get, edit, rows } = await adminOn(SHOP, { resources: { album: { fields } } });
    const { text } = await get('/album/1/edit');
    expect(text).toMatch(/Called As printed.*Released Jan 31, 2026/);
    expect(text).not.toContain('Live');
    expect((await edit('/album/1/edit', { title: 'ab', price: '51' })).errors).toEqual({
      title: 'Too short',
      price: 'Too dear',
    });
    expect(
      (await edit('/album/1/edit', { price: '50', released: '2000-01-01', live: '0', id: '77' }))
        .status,
    ).toBe(303);
    expect(
      await rows("select id from album where price = 50 and live and released = '2026-01-31'"),
    ).toEqual([['1']]);
  });

  test('a picker searches through its form', async () => {
    const { edit } = await adminOn(SHOP);
    const page = await edit('/album/1/edit', { title: 'Kept', '_search:artist_id': 'mil' });
    expect([page.status, page.fields.get('title')]).toEqual([200, 'Kept']);
    expect(page.html).toContain('<option value="3">Milo</option>');
    expect(page.html).not.toContain('Ärla');
  });
});

describe('two people at once', () => {
  test('keep each other’s changes to other columns', async () => {
    const { get, submit, rows } = await adminOn(SHOP, INLINE);
    const [mine, theirs] = [await get('/album/1/edit'), await get('/album/1/edit')];
    expect(
      (await submit(theirs, { title: 'Theirs', 'track.0.name': 'Uno', album_tag: ['1', '2', '3'] }))
        .status,
    ).toBe(303);
    expect(
      (await submit(mine, { artist_id: '3', 'track.0.seconds': '61', album_tag: ['2'] })).status,
    ).toBe(303);
    expect(await rows('select title, artist_id from album where id = 1')).toEqual([
      ['Theirs', '3'],
    ]);
    expect((await rows(TRACKS))[0]).toEqual(['1', 'Uno', '61']);
    expect(await rows('select tag_id from album_tag order by 1')).toEqual([['2'], ['3']]);
  });

  test('get a 409 for the same column, and may then overrule it', async () => {
    const { get, submit, rows, run } = await adminOn(SHOP, INLINE);
    const mine = await get('/album/1/edit');
    await run("update album set title = 'Theirs', artist_id = 2 where id = 1");
    const conflict = await submit(mine, { title: 'Mine', 'track.1.name': 'Dos' });
    expect([conflict.status, conflict.fields.get('title'), conflict.errors.title]).toEqual([
      409,
      'Mine',
      expect.stringContaining('“Theirs”'),
    ]);
    expect((await rows(TRACKS))[1][1]).toBe('Two');
    expect((await submit(conflict)).status).toBe(303);
    expect(await rows('select title, artist_id from album where id = 1')).toEqual([['Mine', '2']]);
    expect((await rows(TRACKS))[1][1]).toBe('Dos');
  });

  test('of many who save at the same moment, one wins', async () => {
    const { get, submit, rows } = await adminOn(SHOP, INLINE);
    for (const [field, query] of [
      ['title', 'select title from album where id = 1'],
      ['track.0.name', 'select name from track where id = 1'],
    ]) {
      const form = await get('/album/1/edit');
      const pages = await Promise.all(
        [0, 1, 2, 3, 4, 5].map((n) => submit(form, { [field]: `Take ${n}` })),
      );
      expect(pages.map(({ status }) => status).sort()).toEqual([303, 409, 409, 409, 409, 409]);
      expect(await rows(query)).toEqual([
        [`Take ${pages.findIndex(({ status }) => status === 303)}`],
      ]);
    }
  });

  test('a `can` that waits does not turn changes to different columns into a conflict', async () => {
    const { get, submit, rows } = await adminOn(SHOP, {
      resources: { album: { can: async () => true } },
    });
    const form = await get('/album/1/edit');
    await Promise.all(
      [{ title: 'T' }, { artist_id: '2' }, { price: '' }].map((changes) => submit(form, changes)),
    );
    expect(await rows('select title, artist_id, price from album where id = 1')).toEqual([
      ['T', '2', null],
    ]);
  });

  test('input for a row that has gone is given back', async () => {
    const { get, submit, run, rows } = await adminOn(SHOP, INLINE);
    const [gone, changed] = [await get('/album/3/edit'), await get('/album/1/edit')];
    await run('delete from album where id = 3');
    const page = await submit(gone, { title: 'Typed' });
    expect([page.status, page.fields.get('title')]).toEqual([404, 'Typed']);

    await run('delete from track where id = 1');
    const conflict = await submit(changed, { 'track.0.name': 'Back' });
    expect([conflict.status, conflict.fields.get('track.0.name')]).toEqual([409, 'Back']);
    expect((await submit(conflict)).status).toBe(303);
    expect((await rows(TRACKS)).at(-1)).toEqual(['1', 'Back', '60']);
  });

  test('removing a row that someone changed is a conflict, and a row that they added stays', async () => {
    const { edit, submit, run, rows } = await adminOn(SHOP, INLINE);
    const without = await edit('/album/1/edit', { _edit: 'remove:track.0' });
    await run('update track set seconds = 1 where id = 1');
    await run("insert into track (album_id, name) values (1, 'Added')");
    const conflict = await submit(without);
    expect(conflict.status).toBe(409);
    expect((await submit(conflict)).status).toBe(303);
    expect((await rows(TRACKS)).map(([, name]) => name)).toEqual(['Two', 'Three', 'Added']);
  });
});

describe('inline rows', () => {
  test('are added, changed and removed with their parent', async () => {
    const { edit, submit, rows } = await adminOn(SHOP, INLINE);
    let page = await edit('/album/new', { title: 'Fresh', _edit: 'add:track' });
    page = await submit(page, { 'track.0.name': 'First', _edit: 'add:track' });
    expect((await submit(page, { album_tag: ['2', '3'] })).location).toBe('/admin/album/4');
    expect(await rows('select tag_id from album_tag where album_id = 4 order by 1')).toEqual([
      ['2'],
      ['3'],
    ]);
    page = await edit('/album/1/edit', { 'track.1.name': 'One', _edit: 'remove:track.0' });
    expect((await submit(page)).status).toBe(303);
    expect(await rows(TRACKS)).toEqual([
      ['1', 'One', '120'],
      ['2', 'Three', '180'],
      ['4', 'First', null],
    ]);
  });

  test('that cannot be deleted stay, and the rest of the form can still be saved', async () => {
    const { edit, submit, rows } = await adminOn(SHOP, {
      resources: { artist: { inline: ['album'] } },
    });
    const refused = await submit(
      await edit('/artist/1/edit', { name: 'Typed', _edit: 'remove:album.0' }),
    );
    expect([refused.status, refused.text]).toEqual([
      422,
      expect.stringContaining('Dawn: This cannot be deleted'),
    ]);
    expect((await submit(refused)).status).toBe(303);
    expect(
      await rows('select name from artist join album on artist_id = artist.id where album.id = 1'),
    ).toEqual([['Typed']]);
  });

  test("may take over each other's unique values, but not swap them", async () => {
    const { edit, rows } = await adminOn(SHOP, INLINE);
    const names = (first, second) =>
      edit('/album/1/edit', { 'track.0.name': first, 'track.1.name': second });
    const swapped = await names('Two', 'One');
    expect([swapped.status, swapped.fields.get('track.0.name')]).toEqual([422, 'Two']);
    expect((await names('Two', 'Free')).status).toBe(303);
    expect((await rows(TRACKS)).map(([, name]) => name)).toEqual(['Two', 'Free', 'Three']);
  });

  test('are one transaction with it', async () => {
    const { edit, rows } = await adminOn(SHOP, INLINE);
    const before = await rows(TRACKS);
    const page = await edit('/album/1/edit', {
      title: 'Changed',
      'track.0.seconds': '5',
      'track.2.name': 'Two',
    });
    expect([page.status, page.errors]).toEqual([
      422,
      { 'track.2.name': 'This combination is already in use.' },
    ]);
    expect([await rows(TRACKS), await rows('select title from album where id = 1')]).toEqual([
      before,
      [['Dawn']],
    ]);
  });

  test("cannot be another parent's, or be moved to one", async () => {
    const { post, rows } = await adminOn(SHOP, INLINE);
    const before = await rows(TRACKS);
    expect(
      (await post('/album/1/edit', { 'track.0._key': '3', 'track.0.name': 'Taken' })).status,
    ).toBe(409);
    await post('/album/1/edit', { 'track.0._key': '1', 'track.0.album_id': '2' });
    await post('/album/1/edit', {
      _was: JSON.stringify({ own: {}, rows: { track: [['3', {}]] } }),
    });
    expect((await post('/album/1/edit', { _was: '{"own":1}' })).status).toBe(400);
    expect(await rows(TRACKS)).toEqual(before);
  });
});

describe('hooks and actions', () => {
  test('run in the transaction, with the user and the row before and after', async () => {
    const calls = [];
    const note =
      (name) =>
      ({ db, user, before, after }) =>
        void calls.push([name, db.isTransaction, user, before?.name, after?.name, after?.owner]);
    const beforeSave = (work) => {
      note('before')(work);
      work.after.owner = work.user;
    };
    const { edit, rows } = await adminOn(SHOP, {
      resources: { tag: { beforeSave, afterSave: note('after'), afterDelete: note('deleted') } },
    });
    await edit('/tag/2/edit', {});
    await edit('/tag/2/edit', { name: 'soft' });
    await edit('/tag/new', { name: 'new' });
    await edit('/tag/3/delete');
    expect(calls).toEqual([
      ['before', true, 'ann', 'loud', 'soft', 'bob'],
      ['after', true, 'ann', 'loud', 'soft', 'ann'],
      ['before', true, 'ann', undefined, 'new', undefined],
      ['after', true, 'ann', undefined, 'new', 'ann'],
      ['deleted', true, 'ann', 'rare', undefined, undefined],
    ]);
    expect(await rows("select count(*) from tag where owner = 'ann'")).toEqual([['3']]);
  });

  test('may refuse or fail, and nothing is written', async () => {
    const afterSave = async ({ db, after, refuse }) => {
      const { seconds } = await db
        .selectFrom('track')
        .select('seconds')
        .where('id', '=', 1)
        .executeTakeFirst();
      if (seconds > 100) refuse({ title: `${after.title} is too long.`, '': 'Think again.' });
      throw new Error('a private detail');
    };
    const { edit, rows, logged } = await adminOn(SHOP, {
      resources: {
        album: { inline: ['track'], afterSave, afterDelete: ({ refuse }) => refuse('It stays.') },
      },
    });
    const refused = await edit('/album/1/edit', { 'track.0.seconds': '101' });
    expect([refused.status, refused.errors]).toEqual([422, { title: 'Dawn is too long.' }]);
    expect(refused.text).toContain('Think again.');
    const failed = await edit('/album/1/edit', { title: 'Typed' });
    expect([failed.status, failed.fields.get('title'), logged.pop().message]).toEqual([
      500,
      'Typed',
      'a private detail',
    ]);
    expect(failed.html).not.toContain('private');
    const kept = await edit('/album/2/delete');
    expect([kept.status, kept.text]).toEqual([422, expect.stringContaining('It stays.')]);
    expect(
      await rows(
        'select title, seconds from album join track on album_id = album.id order by track.id',
      ),
    ).toEqual([
      ['Dawn', '60'],
      ['Dawn', '120'],
      ['100% Noon', '180'],
    ]);
  });

  test('an action works on one row, the ticked ones or all that match', async () => {
    const run = async ({ db, rows, user, refuse }) => {
      await db
        .updateTable('track')
        .set({ seconds: rows.length })
        .where(
          'id',
          'in',
          rows.map(({ id }) => id),
        )
        .execute();
      return rows.length === 3 ? refuse('Not all.') : `${user} did ${rows.length}.`;
    };
    const { get, post, bulk, rows } = await adminOn(SHOP, {
      resources: { track: { actions: { count: { label: 'Count up', confirm: 'Sure?', run } } } },
    });
    const said = async (page) =>
      (await get(page.location, { headers: { cookie: page.headers.get('set-cookie') } })).text;
    const seconds = async () => (await rows(TRACKS)).map((row) => row[2]).join();
    expect((await get('/track/1')).text).toMatch(/Count up.*Sure\?/);
    expect((await get('/track/1/actions/count')).status).toBe(405);
    expect((await post('/track/1/actions/constructor')).status).toBe(404);
    expect(await said(await post('/track/1/actions/count'))).toContain('ann did 1.');
    await bulk('track', 'count', ['2', '3']);
    expect(await seconds()).toBe('1,2,2');
    await bulk('track', 'count', 'all', '?q=three');
    expect(await said(await bulk('track', 'count', 'all'))).toContain('Not all.');
    expect(await said(await bulk('track', 'count', []))).toContain('No rows were selected.');
    expect(await seconds()).toBe('1,2,1');
  });

  test.runIf(dialect !== 'postgres')("a trigger's refusal is shown", async () => {
    const body = pick({
      sqlite: "begin select raise(abort, 'Closed today.'); end",
      mariadb: "signal sqlstate '45000' set message_text = 'Closed today.'",
    });
    const { edit } = await adminOn(
      `${SHOP} create trigger closed before update on tag for each row ${body};`,
    );
    const page = await edit('/tag/1/edit', { name: 'x' });
    expect([page.status, page.text]).toEqual([422, expect.stringContaining('Closed today.')]);
  });
});

describe('delete', () => {
  const BILLS = `
    create table invoice (id ID, name varchar(9));
    create table line (id ID, invoice_id integer not null, name varchar(9), foreign key (invoice_id) references invoice (id));
    create table rebate (id ID, invoice_id integer, line_id integer, name varchar(9),
      foreign key (invoice_id) references invoice (id), foreign key (line_id) references line (id));
    create table refund (id ID, line_id integer, foreign key (line_id) references line (id));
    insert into invoice (name) values ('a'), ('b'), ('c'), ('d');
    insert into line (invoice_id, name) values (1, 'Nut'), (2, 'Bolt'), (3, 'Nail'), (4, 'Screw');
    insert into rebate (invoice_id, line_id, name) values (1, 1, 'Half'), (2, 2, 'All');
    insert into refund (line_id) values (4);`;

  test.each([
    ['line', 'rebate'],
    ['rebate', 'line'],
  ])('takes inline rows with it, unless others point to them: %s, %s', async (...inline) => {
    const gone = [];
    const line = {
      pages: false,
      label: 'Items',
      afterDelete: ({ before }) => gone.push(before.name),
    };
    const { get, post, submit, bulk, rows } = await adminOn(BILLS, {
      resources: { invoice: { inline }, line },
    });
    const page = await get('/invoice/1/delete');
    expect(page.text).toMatch(/These go with it.* Items 1 Nut/);
    expect((await submit(page)).status).toBe(303);
    expect((await submit(await bulk('invoice', 'delete', ['2', '3']))).status).toBe(303);
    expect((await post('/invoice/4/delete')).status).toBe(409);
    expect([await rows('select name from line'), gone]).toEqual([
      [['Screw']],
      ['Nut', 'Bolt', 'Nail'],
    ]);
    expect((await get('/line')).status).toBe(404);
  });

  test.each([
    [{}, 'while other rows point to it'],
    [{ pages: false, can: (_user, action) => action !== 'delete' }, 'may not delete'],
    [{ pages: false, scope: (query) => query.where('name', '<>', 'Nail') }, 'may not delete'],
  ])(
    'leaves inline rows that have pages, or are not the user’s to delete: %#',
    async (line, why) => {
      const { post, rows } = await adminOn(BILLS, {
        resources: { invoice: { inline: ['line'] }, line },
      });
      const page = await post('/invoice/3/delete');
      expect([page.status, page.text]).toEqual([409, expect.stringContaining(why)]);
      expect(await rows('select count(*) from line')).toEqual([['4']]);
    },
  );

  test.runIf(dialect === 'sqlite')('leaves no orphans where foreign keys are off', async () => {
    const { post } = await adminOn(`${SHOP} pragma foreign_keys = off;`);
    expect((await post('/album/2/delete')).status).toBe(409);
  });

  test('first says what points to the row, and what goes with it', async () => {
    const { get, submit, post, rows } = await adminOn(`${SHOP}
      create table lyric (id ID, name varchar(20), track_id integer, foreign key (track_id) references track (id) on delete cascade);
      create table review (id ID, title varchar(20), album_id integer, foreign key (album_id) references album (id) on delete set null);
      insert into lyric (name, track_id) values ('Verse', 3);
      insert into review (title, album_id) values ('Fine', 2);`);
    expect((await get('/artist/1/delete')).text).toMatch(/cannot be deleted.*Album 1 Dawn Cancel/);
    expect((await post('/artist/1/delete')).status).toBe(409);
    const page = await get('/album/2/delete');
    expect(page.text).toMatch(
      /These go with it Track 1 Three Lyric 1 Verse These stay.* Review 1 Fine/,
    );
    expect(await rows('select count(*) from album')).toEqual([['3']]);
    expect((await submit(page)).location).toBe('/admin/album');
    expect(
      await rows(
        'select count(*) from album union all select count(*) from lyric union all select count(*) from artist',
      ),
    ).toEqual([['2'], ['0'], ['3']]);
  });

  test("takes a picker's links with it, and follows a circle", async () => {
    const { edit, rows } = await adminOn(
      `${SHOP}
      create table node (id ID, up integer, foreign key (up) references node (id) on delete cascade);
      insert into node (up) values (null), (1), (2), (null);
      update node set up = 3 where id = 1;`,
      { resources: { ...INLINE.resources, node: {} } },
    );
    expect((await edit('/album/1/delete')).status).toBe(303);
    expect((await edit('/node/1/delete')).status).toBe(303);
    expect(
      await rows('select count(*) from album_tag union all select count(*) from node'),
    ).toEqual([['0'], ['1']]);
  });

  test('of many rows deletes those that were confirmed, or none', async () => {
    const { bulk, submit, run, rows } = await adminOn(SHOP);
    expect((await submit(await bulk('album', 'delete', ['1', '3']))).status).toBe(409);
    const page = await bulk('track', 'delete', 'all', '?q=t');
    expect(page.text).toContain('Delete 2 rows?');
    await run("insert into track (album_id, name) values (3, 'Ten')");
    const again = await submit(page);
    expect([again.status, again.text]).toEqual([409, expect.stringContaining('Delete 3 rows?')]);
    expect((await submit(again)).location).toBe('/admin/track?q=t');
    expect([await rows(TRACKS), await rows('select count(*) from album')]).toEqual([
      [['1', 'One', '60']],
      [['3']],
    ]);
  });
});
