// Walks the table of routes, so that a route which is added to it is tested without being named here.
import { describe, expect, test } from 'vitest';
import { ROUTES } from '../../src/resources/routes/table.ts';
import { adminOn, clientOf } from '../support/resources.js';

const PEOPLE = `
  create table person (id ID, name varchar(20), owner varchar(20), ssn varchar(20) unique, api_key varchar(20));
  create table visit (id ID, name varchar(20), person_ssn varchar(20), foreign key (person_ssn) references person (ssn) on delete cascade);
  insert into person (name, owner, ssn, api_key) values ('Mine', 'ann', 'hush1', 'hush2'), ('Theirs', 'bob', 'hush3', 'hush4');
  insert into visit (name, person_ssn) values ('Monday', 'hush1');`;

const actions = { touch: ({ db }) => db.updateTable('person').set({ name: 'Touched' }).execute() };
const own = (query, user) => query.where('owner', '=', user);
const dump = ({ rows }) => rows('select * from person order by id');
const named = ROUTES.map((route) => [`${route.method} ${route.path || '/'}`, route]);

/** Asks for a route with all that any route might read. */
function follow(client, { method, path }, key, table = 'person') {
  const address = path.replace(':table', table).replace(':key', key).replace(':action', 'touch');
  expect(address, 'This test must learn how to fill in the path.').not.toContain(':');
  const fields = { name: 'Typed', owner: 'ann', ssn: 'x', api_key: 'x' };
  const bulk = { _action: table === 'person' ? 'touch' : 'delete', _keys: `["${key}"]` };
  return method === 'GET' ? client.get(address) : client.post(address, { ...fields, ...bulk });
}

test('every route but the first page needs a right', () => {
  expect(ROUTES.filter(({ rights }) => rights.length === 0).map(({ path }) => path)).toEqual(['']);
});

describe.each(named)('%s', (_name, route) => {
  test('works for a user who may, and never shows or writes a hidden column', async () => {
    const person = { actions, fields: { ssn: { hidden: true } }, inline: ['visit'] };
    const client = await adminOn(PEOPLE, { resources: { person, visit: { actions } } });
    for (const table of ['visit', 'person']) {
      const page = await follow(client, route, 1, table);
      expect([200, 303]).toContain(page.status);
      expect(page.html + [...page.headers]).not.toContain('hush');
    }
    expect(await client.rows("select id from person where ssn = 'x' or api_key = 'x'")).toEqual([]);
  });

  test('sends a visitor to log in', async () => {
    const client = await adminOn(PEOPLE, { resources: { person: { actions } } });
    const before = await dump(client);
    const page = await follow(clientOf(client.admin.fetch), route, 1);
    expect(page.location ?? page.links.at(-1)).toMatch(/^\/login\?next=/);
    expect(page.html).not.toMatch(/Mine|Person/);
    expect(await dump(client)).toEqual(before);
  });

  test.each(route.rights)('is a 403 without the right %s', async (right) => {
    const can = async (_user, action) => action !== right.replace(':action', 'touch');
    const client = await adminOn(PEOPLE, { resources: { person: { actions, can } } });
    const before = await dump(client);
    for (const key of [1, 99]) {
      const page = await follow(client, route, key);
      expect([page.status, page.html]).toEqual([403, expect.not.stringContaining('Mine')]);
    }
    expect(await dump(client)).toEqual(before);
  });

  test('neither shows nor changes a row that is out of scope', async () => {
    const client = await adminOn(PEOPLE, { resources: { person: { actions, scope: own } } });
    const [, theirs] = await dump(client);
    const page = await follow(client, route, 2);
    if (route.path.includes(':key')) expect(page.status).toBe(404);
    expect(page.html).not.toContain('Theirs');
    expect((await dump(client))[1]).toEqual(theirs);
  });
});
