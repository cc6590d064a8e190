import { createAdmin } from 'renderables/resources';
import { expect, onTestFinished } from 'vitest';
import { connect } from './database-servers.js';
import { nodesOf } from './dom.js';
import { auth, clientOf, database, dialect } from './resources.js';

export const isSqlite = dialect === 'sqlite';
export const isPostgres = dialect === 'postgres';

const attribute = (node, name) => node.attrs?.find((each) => each.name === name)?.value;
const textIn = (node) => node.value ?? (node.childNodes ?? []).map(textIn).join('');

/** The rows of an insert. */
export const many = (count, row) =>
  Array.from({ length: count }, (_, index) => `(${row(index + 1)})`).join();

/** The message that the page after a redirect shows. */
export async function flashAfter({ get }, page) {
  expect(page.status, page.text).toBe(303);
  const { html } = await get(page.location, {
    headers: { cookie: page.headers.get('set-cookie').split(';')[0] },
  });
  const alerts = nodesOf(html).filter((node) => /(?:^| )alert /.test(attribute(node, 'class')));
  return alerts.map(textIn).join(' ').replace(/\s+/g, ' ').trim();
}

/** The values of a select's options, by their texts. */
export function optionsOf({ html }, name) {
  const select = nodesOf(html).find(
    (node) => node.nodeName === 'select' && attribute(node, 'name') === name,
  );
  const options = select?.childNodes.filter(({ nodeName }) => nodeName === 'option') ?? [];
  return Object.fromEntries(options.map((it) => [textIn(it).trim(), attribute(it, 'value')]));
}

/** Searches a form's picker. It gives the form that comes back, and the changes that take the option with that text. */
export async function choose({ submit }, form, name, text) {
  const found = await submit(form, { [`_search:${name}`]: text });
  expect(Object.keys(optionsOf(found, name))).toContain(text);
  return [found, { [`_search:${name}`]: '', [name]: optionsOf(found, name)[text] }];
}

export const saveChoice = async (client, ...choice) =>
  client.submit(...(await choose(client, ...choice)));

/** Where the first form or button of a page that matches is posted to. */
export const targetOf = ({ html }, pattern) =>
  nodesOf(html)
    .map((node) => attribute(node, 'formaction') ?? attribute(node, 'action'))
    .find((url) => pattern.test(url));

/** An admin for a Kysely, with what it logs as text. */
export async function adminFor(db, { engine, ...options } = {}) {
  const [warned, logged] = [[], []];
  const logger = { warn: (it) => warned.push(`${it}`), error: (it) => logged.push(`${it}`) };
  const admin = await createAdmin({
    db,
    auth,
    base: '/admin',
    engine: { ...engine, logger },
    ...options,
  });
  return { ...clientOf(admin.fetch, { 'x-user': 'ann' }), warned, logged };
}

/** An admin that connects as a new user of the server, whom the script calls CLERK. The test's own queries keep every right. */
export async function adminAsClerk(script, options) {
  const name = `clerk_${crypto.randomUUID().slice(0, 8)}`;
  const made = await database(`create user CLERK;\n${script}`.replaceAll('CLERK', name));
  const db = connect(Object.assign(new URL(made.address), { username: name }).href);
  onTestFinished(() => db.destroy());
  return { ...made, ...(await adminFor(db, options)) };
}
