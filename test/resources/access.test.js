import { afterEach, describe, expect, test, vi } from 'vitest';
import { adminOn, clientOf, SHOP } from '../support/resources.js';

const TABLES = ['artist', 'album', 'track', 'tag', 'album_tag'];
const dump = (rows) =>
  Promise.all(TABLES.map((table) => rows(`select * from ${table} order by 1, 2`)));
const FRAGMENT = { headers: { 'x-fragment': 'rows' } };
const actions = { touch: ({ db }) => db.updateTable('artist').set({ owner: 'touched' }).execute() };

/** Every route about one artist, by the right that it needs. */
const routesTo = (client, key) => [
  ['list', () => client.get('/artist')],
  ['list', () => client.get('/artist?q=r', FRAGMENT)],
  ['export', () => client.get('/artist/-/csv')],
  ['create', () => client.get('/artist/new')],
  ['create', () => client.post('/artist/new', { name: 'New', owner: 'bob' })],
  ['view', () => client.get(`/artist/${key}`)],
  ['view', () => client.get(`/artist/${key}`, { headers: { 'x-fragment': 'related-0' } })],
  ['edit', () => client.get(`/artist/${key}/edit`)],
  ['edit', () => client.post(`/artist/${key}/edit`, { name: 'Changed' })],
  ['edit', () => client.post(`/artist/${key}/edit`, { _edit: 'refresh' })],
  ['delete', () => client.get(`/artist/${key}/delete`)],
  ['delete', () => client.post(`/artist/${key}/delete`)],
  ['delete', () => client.bulk('artist', 'delete', [key])],
  ['touch', () => client.post(`/artist/${key}/actions/touch`)],
  ['touch', () => client.bulk('artist', 'touch', [key])],
];

const own = (query, user) => query.where('owner', '=', user);

test('a visitor is sent to log in from every route', async () => {
  const { admin, rows } = await adminOn(SHOP, { resources: { artist: { actions } } });
  const before = await dump(rows);
  const visitor = clientOf(admin.fetch);
  for (const [, visit] of [
    ...routesTo(visitor, '1'),
    ['', () => visitor.get('')],
    ['', () => visitor.get('/nothing')],
  ]) {
    const page = await visit();
    expect(page.html).not.toContain('Zora');
    if (page.status === 401) {
      expect([page.path, page.links]).toEqual([
        expect.stringMatching(/new$|edit$/),
        ['#main', '/admin/', '/login?next=%2Fadmin%2F'],
      ]);
      continue;
    }
    expect([page.location ?? page.headers.get('hx-redirect'), page.html]).toEqual([
      expect.stringMatching(/^\/login\?next=%2Fadmin/),
      '',
    ]);
  }
  expect(await dump(rows)).toEqual(before);
});

test.each(['list', 'export', 'create', 'view', 'edit', 'delete', 'touch'])(
  'without the right to %s, its routes are a 403',
  async (right) => {
    const rule = async (_user, action) => action !== right;
    for (const options of [
      { resources: { artist: { actions, can: rule } } },
      { can: rule, resources: { artist: { actions } } },
    ]) {
      const client = await adminOn(SHOP, options);
      const before = await dump(client.rows);
      for (const [needed, visit] of [...routesTo(client, '1'), ...routesTo(client, '99')]) {
        if (needed !== right) continue;
        const page = await visit();
        expect([page.path, page.status]).toEqual([page.path, 403]);
        expect(page.html).not.toContain('Zora');
      }
      expect(await dump(client.rows)).toEqual(before);
    }
  },
);

test('a row out of scope does not exist on any route', async () => {
  const client = await adminOn(SHOP, { resources: { artist: { actions, scope: own } } });
  const before = await dump(client.rows);
  for (const [needed, visit] of routesTo(client, '2')) {
    const page = await visit();
    const isAboutAll = ['list', 'export', 'create'].includes(needed);
    expect(isAboutAll ? [200, 403] : [404], page.path).toContain(page.status);
    expect(page.html).not.toContain('Ärla');
  }
  expect((await client.bulk('artist', 'touch', ['1', '2'])).status).toBe(404);
  expect((await client.bulk('artist', 'delete', 'all')).html).not.toContain('Ärla');
  expect((await client.edit('/artist/1/edit', { owner: 'bob' })).status).toBe(403);
  expect(await dump(client.rows)).toEqual(before);
  expect((await client.as('bob').get('/artist/2')).status).toBe(200);
});

test('`can` decides row by row, and may query the database', async () => {
  const { get, edit, bulk, post, rows } = await adminOn(SHOP, ({ db }) => ({
    resources: {
      artist: {
        actions,
        can: async (user, action, row) =>
          action === 'list' ||
          !row ||
          (await db.selectFrom('artist').selectAll().where('id', '=', row.id).executeTakeFirst())
            .owner === user,
      },
    },
  }));
  const { links } = await get('/artist');
  expect(links.filter((link) => link.endsWith('/edit'))).toEqual([
    '/admin/artist/1/edit',
    '/admin/artist/3/edit',
  ]);
  expect((await edit('/artist/1/edit', { name: 'Mine' })).status).toBe(303);
  expect((await post('/artist/2/edit', { name: 'Stolen' })).status).toBe(403);
  expect((await bulk('artist', 'touch', 'all')).status).toBe(403);
  expect((await get('/artist/-/csv')).html).not.toContain('Ärla');
  expect(await rows("select name from artist where owner <> 'touched' order by id")).toEqual([
    ['Mine'],
    ['Ärla'],
    ['Milo'],
  ]);
});

describe.each([
  ['scope', { scope: own }],
  [
    'a scope with a join',
    { scope: (query, user) => query.crossJoin('track').selectAll().where('owner', '=', user) },
  ],
  ['can', { can: (user, _action, row) => row?.owner === user }],
])('rows that are closed by %s', (name, rule) => {
  const resources = {
    artist: rule,
    tag: rule,
    album: { inline: ['album_tag'], search: ['artist_id'], filters: ['artist_id'] },
    album_tag: {},
  };

  test('give no title away', async () => {
    const { get, post } = await adminOn(SHOP, { resources });
    for (const path of [
      '/album',
      '/album?artist_id=2',
      '/album?artist_id.q=a',
      '/album/-/csv',
      '/album/2',
      '/album/2/edit',
      '/album/1',
      '/album/1/edit',
      '/album/1/delete',
      '/album_tag',
      '/album/new?artist_id=2',
    ])
      expect((await get(path)).html, path).not.toMatch(/Ärla|loud/);
    for (const fields of [
      { '_search:artist_id': 'a' },
      { '_search:album_tag': 'l' },
      { artist_id: '2', album_tag: '2', _edit: 'refresh' },
    ])
      expect((await post('/album/new', fields)).html).not.toMatch(/Ärla|loud/);
    expect((await get('/album?q=rla')).rows).toEqual([]);
    expect((await get('/album')).rows.map((row) => row[2])).toEqual(['Zora', '2', 'Milo']);
  });

  test('cannot be picked, and stay where they are', async () => {
    const { edit, rows } = await adminOn(SHOP, { resources });
    await edit('/album/3/edit', { artist_id: '2' });
    await edit('/album/3/edit', { album_tag: ['2'] });
    expect((await edit('/album/2/edit', { title: 'Noon' })).status).toBe(303);
    await edit('/album/1/edit', { album_tag: [] });
    expect(await rows('select artist_id from album order by id')).toEqual([['1'], ['2'], ['3']]);
    expect(await rows('select * from album_tag order by 2')).toEqual(
      name === 'can'
        ? [
            ['1', '1'],
            ['1', '2'],
          ]
        : [['1', '2']],
    );
  });
});

test("inline rows and cascades obey their own table's rules", async () => {
  const track = {
    scope: (query) => query.where('name', '<>', 'Two'),
    can: (_user, action) => ['list', 'view'].includes(action),
  };
  const { get, edit, submit, post, rows } = await adminOn(SHOP, {
    resources: { album: { inline: ['track', 'album_tag'] }, track },
  });
  const before = await dump(rows);
  for (const path of ['/album/1', '/album/1/edit', '/album/1/delete'])
    expect((await get(path)).html).not.toContain('Two');
  expect((await edit('/album/1/edit', { 'track.0.name': 'Changed' })).status).toBe(403);
  expect((await edit('/album/1/edit', { 'track.1.name': 'Added' })).status).toBe(403);
  expect((await submit(await edit('/album/1/edit', { _edit: 'remove:track.0' }))).status).toBe(403);
  expect(
    (await post('/album/1/edit', { 'track.0._key': '2', 'track.0.name': 'Changed' })).status,
  ).toBe(409);
  for (const key of [1, 2])
    expect((await post(`/album/${key}/delete`)).text).toContain('rows that you may not delete');
  expect(await dump(rows)).toEqual(before);
  expect((await edit('/album/1/edit', { title: 'Allowed' })).status).toBe(303);
});

describe('secrets', () => {
  const USERS = `
    create table member (id ID, secretary varchar(20), password_hash varchar(20), "apiToken" varchar(20), client_secret varchar(20));
    create table session (token varchar(20) primary key, member_id integer, foreign key (member_id) references member (id));
    insert into member values (1, 'Pat', 'hush1', 'hush2', 'hush3');
    insert into session values ('hush4', 1);`;

  test('are not shown, searched, sorted by or written', async () => {
    const { get, post, rows } = await adminOn(USERS);
    for (const path of [
      '/member',
      '/member/1',
      '/member/1/edit',
      '/member/1/delete',
      '/member/-/csv',
      '/session',
      '/session/-/csv',
    ]) {
      const page = await get(path);
      expect([page.status, page.html]).toEqual([
        200,
        expect.not.stringMatching(/hush|password_hash/),
      ]);
    }
    expect((await get('/member?q=hush')).rows).toEqual([]);
    await post('/member/1/edit', { secretary: 'Sam', password_hash: 'x', apiToken: 'x' });
    expect(await rows('select * from member')).toEqual([['1', 'Sam', 'hush1', 'hush2', 'hush3']]);
  });

  test('are told by their names and types', async () => {
    const hidden =
      'session_key api_key user_activation_key privateKey recovery_codes user_pass'.split(' ');
    const open = 'public_key sort_key token_type password_changed_on'.split(' ');
    const { get } =
      await adminOn(`create table one (id ID, max_tokens integer, password_changed_at READING, is_secret boolean,
      ${[...hidden, ...open].map((name) => `"${name}" varchar(20)`)});`);
    const names = [...(await get('/one/new')).fields.keys()].filter((name) => name[0] !== '_');
    expect(names).toEqual(['max_tokens', 'password_changed_at', 'is_secret', ...open]);
  });

  test('stay hidden with a label, or behind a cell that masks them', async () => {
    const { get } = await adminOn(USERS, {
      resources: {
        member: {
          fields: { password_hash: { label: 'Passwort' } },
          list: ['secretary', 'apiToken', { key: 'client_secret', cell: () => '***' }],
        },
      },
    });
    for (const path of ['/member', '/member/1', '/member/1/edit', '/member/-/csv'])
      expect((await get(path)).html.match(/hush\d/g), path).toEqual(['hush2']);
  });

  test('that a new row needs are named before and after it is typed', async () => {
    const script = 'create table one (id ID, name varchar(9), password varchar(9) not null);';
    const { get, edit } = await adminOn(script);
    const page = await edit('/one/new', { name: 'Typed' });
    expect([page.status, page.fields.get('name')]).toEqual([422, 'Typed']);
    for (const { text } of [await get('/one/new'), page])
      expect(text.match(/Password: A new row needs this.*?beforeSave/g)).toHaveLength(1);
    const beforeSave = ({ after }) => Object.assign(after, { password: '!' });
    const hooked = await adminOn(script, { resources: { one: { beforeSave } } });
    expect((await hooked.get('/one/new')).text).not.toContain('needs');
    expect((await hooked.edit('/one/new')).status).toBe(303);
  });

  test('unless they are asked for', async () => {
    const fields = { apiToken: { hidden: false }, password_hash: { type: 'password' } };
    const { get, edit, rows } = await adminOn(USERS, { resources: { member: { fields } } });
    for (const path of ['/member', '/member/-/csv'])
      expect((await get(path)).html).not.toContain('hush');
    expect((await get('/member?q=hush2')).rows).toEqual([]);
    for (const path of ['/member/1', '/member/1/edit'])
      expect((await get(path)).html.match(/hush\d/g)).toEqual(['hush2']);
    await edit('/member/1/edit', { secretary: 'Sam' });
    expect(await rows('select password_hash from member')).toEqual([['hush1']]);
    await edit('/member/1/edit', { password_hash: ' new ' });
    expect(await rows('select password_hash from member')).toEqual([[' new ']]);
  });
});

test.each([
  ['/login', {}],
  ['/admin/-/login', { auth: { login: (name) => name, secret: 'sixteen characters' } }],
])('a form that outlives its session can be sent again: %s', async (loginUrl, options) => {
  const { admin, rows } = await adminOn(SHOP, {
    ...options,
    resources: { album: { inline: ['track', 'album_tag'] } },
  });
  const visitor = clientOf(admin.fetch);
  const login = await visitor.post('/-/login', { name: 'ann', password: 'x' });
  const user = clientOf(admin.fetch, {
    'x-user': 'ann',
    cookie: `${login.headers.get('set-cookie')}`.split(';')[0],
  });
  const form = await user.get('/album/1/edit');
  const title = '"><b>Ü & +';
  const kept = await visitor.submit(form, { title, 'track.1.name': 'Dos' });
  expect([kept.status, kept.links.at(-1)]).toEqual([401, `${loginUrl}?next=%2Fadmin%2F`]);
  expect(kept.html).not.toMatch(/Zora|calm|Album|<b>/);
  expect(
    (await visitor.submit({ ...form, path: '/nothing/9/edit' }, { title, 'track.1.name': 'Dos' }))
      .html,
  ).toBe(kept.html);
  const part = await visitor.post(
    form.path,
    { _edit: 'add:track' },
    { 'x-fragment': 'form-track' },
  );
  expect([part.status, part.headers.get('hx-redirect')]).toEqual([401, null]);
  const huge = await visitor.post(form.path, { title: 'x'.repeat(11 * 2 ** 20) });
  expect([huge.fields.size, huge.text]).toEqual([0, expect.stringContaining('reload this page')]);

  expect((await user.submit(await visitor.submit(kept))).status).toBe(303);
  expect(
    await rows(
      'select title, name from album join track on album_id = album.id where track.id = 2',
    ),
  ).toEqual([[title, 'Dos']]);
  expect(await rows('select count(*) from album_tag')).toEqual([['2']]);
});

test('a post from another site is refused on every route', async () => {
  const { admin, rows } = await adminOn(SHOP, { resources: { artist: { actions } } });
  const before = await dump(rows);
  for (const headers of [{ 'sec-fetch-site': 'cross-site' }, { origin: 'https://other.example' }]) {
    const client = clientOf(admin.fetch, { 'x-user': 'ann', ...headers });
    for (const [, visit] of routesTo({ ...client, get: client.post }, '3'))
      expect((await visit()).status).toBe(403);
  }
  expect(await dump(rows)).toEqual(before);
});

describe('the login form', () => {
  afterEach(() => vi.useRealTimers());
  const auth = {
    login: async (name, password) => password === ' right ' && { name, id: 2n ** 60n },
    secret: 'sixteen characters',
  };
  const RIGHT = { name: 'ann', password: ' right ' };
  const withCookie = (page) => ({
    headers: { cookie: page.headers.get('set-cookie').split(';')[0] },
  });

  test('gives a cookie that cannot be changed, expires, and ends with a logout', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const { get, post } = await adminOn(SHOP, { auth, can: (user) => user.id === 2n ** 60n });
    const { location } = await get('/artist?q=a');
    expect((await get(location)).text).not.toContain('Artist');
    expect((await post(location, { name: 'ann', password: 'right' })).status).toBe(401);
    expect((await post(location, { name: 'ann', 'password[a]': 'x' })).status).toBe(401);
    const done = await post(location, RIGHT);
    expect([done.location, done.headers.get('set-cookie')]).toEqual([
      '/admin/artist?q=a',
      expect.stringMatching(/Path=\/admin; Max-Age=43200; HttpOnly; SameSite=Lax$/),
    ]);
    const session = withCookie(done);
    expect((await get('/artist', session)).text).toMatch(/ann Log out.*Zora/);
    const changed = session.headers.cookie.replace(/.$/, (last) => (last === '0' ? '1' : '0'));
    expect((await get('/artist', { headers: { cookie: changed } })).status).toBe(303);

    const other = withCookie(await post(location, RIGHT));
    expect((await post('/-/logout', {}, other.headers)).headers.get('set-cookie')).toContain(
      'Max-Age=0',
    );
    expect([(await get('/artist', other)).status, (await get('/artist', session)).status]).toEqual([
      303, 200,
    ]);
    vi.advanceTimersByTime(12 * 3600_000);
    expect((await get('/artist', session)).status).toBe(303);
  });

  test('leads only to its own pages', async () => {
    const { post } = await adminOn(SHOP, { auth });
    for (const next of [
      'https://other.example/admin/',
      '//other.example/admin/',
      '/\\other.example',
      '/admin/../elsewhere',
      'javascript:1',
    ])
      expect((await post(`/-/login?${new URLSearchParams({ next })}`, RIGHT)).location).toBe(
        '/admin/',
      );
  });

  test('throttles attempts, also those made at once or in another spelling', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const { post } = await adminOn(SHOP, { auth });
    const names = ['ann', 'Ann', 'ANN', 'ánn', 'a nn', 'ann', 'ann'];
    const pages = await Promise.all(
      names.map((name) => post('/-/login', { name, password: 'wrong' })),
    );
    expect(pages.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);
    expect((await post('/-/login', RIGHT)).headers.get('retry-after')).toBe('300');
    vi.advanceTimersByTime(300_000);
    expect((await post('/-/login', RIGHT)).status).toBe(303);
  });
});
