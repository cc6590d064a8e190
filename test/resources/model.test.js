import fc from 'fast-check';
import { expect, test } from 'vitest';
import { adminFor, choose } from '../support/admin-pages.js';
import { fuzz } from '../support/index.js';
import { database, isMysqlFamily } from '../support/resources.js';

/*
 * Three tables, of which each but the first points to an earlier one, and tags for the first.
 * In the model a table is a list of rows, a row has texts as they are typed, and '' is NULL.
 * Every row has a name of its own, by which the pages show it, and in `up` its parent's key.
 */

const TYPES = {
  'varchar(9)': ['007', "it's", 'a,b\\', 'Zoë'],
  integer: ['0', '-1', '7', '2147483647'],
  'decimal(6,2)': ['0.10', '-2.50', '9999.99', '3.00'],
  date: ['2026-01-31', '1999-12-31', '2024-02-29', '2000-01-01'],
  boolean: ['1', '0', '1', '0'],
};
const KEYS = {
  serial: { id: 'integer' },
  text: { code: 'varchar(9)' },
  composite: { code: 'varchar(9)', part: 'integer' },
};
const TAGS = ['1', '2', '3'];

const sometimes = fc.nat(3).map((n) => n === 3);
const choice = fc.noBias(fc.nat(59));

const tableShape = fc.record({
  key: fc.constantFrom(...Object.keys(KEYS)),
  columns: fc.array(
    fc.record({
      type: fc.constantFrom(...Object.keys(TYPES)),
      isRequired: fc.boolean(),
      hasDefault: fc.boolean(),
      isUnique: sometimes,
    }),
    { minLength: 1, maxLength: 3 },
  ),
  parent: choice,
  rule: fc.constantFrom('cascade', 'set null', 'restrict', 'no action'),
  isInline: fc.boolean(),
});

const schemaShape = fc.record({
  shapes: fc.tuple(tableShape, tableShape, tableShape),
  links: fc.record({ rule: fc.constantFrom('cascade', 'restrict'), hasKey: fc.boolean() }),
});

/** Its numbers choose among whatever there is by then. It is sent `delay` steps after it is opened. */
const stepOf = (verb, table, delay) =>
  fc.record({
    verb,
    table,
    delay,
    row: choice,
    other: choice,
    values: fc.array(choice, { minLength: 5, maxLength: 5 }),
    inline: fc.constantFrom('none', 'add', 'edit', 'remove'),
    tags: fc.option(fc.subarray(TAGS), { freq: 2 }),
    isSentTwice: sometimes,
  });

const firstSteps = fc.tuple(
  ...[0, 0, 1, 1, 2].map((table) => stepOf(fc.constant('add'), fc.constant(table), fc.constant(0))),
);
const laterSteps = fc.array(
  stepOf(fc.constantFrom('add', 'edit', 'edit', 'delete'), choice, fc.constantFrom(0, 0, 2, 4)),
  { maxLength: 24, size: 'max' },
);

const among = (items, number) => items[number % items.length];
const keyOf = (table, row) => table.key.map((name) => row[name] ?? '').join(' | ');
const withKey = (table, key) => table.rows.find((row) => keyOf(table, row) === key);
const sameKey = (table, row) => withKey(table, keyOf(table, row));

function tablesOf(shapes) {
  const tables = [];
  for (const [index, shape] of shapes.entries())
    tables.push({
      ...shape,
      name: `t${index}`,
      keyTypes: KEYS[shape.key],
      key: Object.keys(KEYS[shape.key]),
      columns: shape.columns.map((column, place) => ({ ...column, name: `c${place}` })),
      parent: index > 0 ? among(tables, shape.parent) : undefined,
      rows: [],
    });
  return tables;
}

const pointer = (table) => table.key.map((name) => `${table.name}_${name}`);
const pointerColumns = (table, more = '') =>
  Object.values(table.keyTypes).map((type, index) => `${pointer(table)[index]} ${type} ${more}`);
const foreignKey = (to, rule) =>
  `foreign key (${pointer(to)}) references ${to.name} (${to.key}) on delete ${rule}`;

function definitionOf({ name, key, keyTypes, columns, parent, rule }) {
  const literal = (type) => (type === 'boolean' ? 'true' : `'${TYPES[type][0]}'`);
  const parts = [
    ...(keyTypes.id ? ['id ID'] : key.map((it) => `${it} ${keyTypes[it]} not null`)),
    'name varchar(9) not null',
    ...columns.map(
      (it) =>
        `${it.name} ${it.type} ${it.isRequired ? 'not null' : ''} ${it.hasDefault ? `default ${literal(it.type)}` : ''} ${it.isUnique ? 'unique' : ''}`,
    ),
    ...(parent ? [...pointerColumns(parent), foreignKey(parent, rule)] : []),
    ...(keyTypes.id ? [] : [`primary key (${key})`]),
  ];
  return `create table ${name} (${parts})`;
}

const linksDefinition = (to, { rule, hasKey }) =>
  `create table link (${pointerColumns(to, 'not null')}, tag_id integer not null,
    ${hasKey ? 'primary key' : 'unique'} (${pointer(to)}, tag_id),
    ${foreignKey(to, rule)}, foreign key (tag_id) references tag (id))`;

const isCheckbox = ({ type, isRequired }) => type === 'boolean' && isRequired;

/** What the person enters: a value in some of the fields, and rarely a blank. */
function entries(table, values, isNew) {
  const entered = table.columns.flatMap((column, index) => {
    const number = values[index];
    if (number % 3 === 0 && !(isNew && column.isRequired && !column.hasDefault)) return [];
    const text = number > 52 && !isCheckbox(column) ? '' : among(TYPES[column.type], number);
    return [[column.name, text]];
  });
  const key = isNew && !table.keyTypes.id ? table.key : [];
  return Object.fromEntries([
    ...entered,
    ...key.map((name, index) => [name, among(TYPES[table.keyTypes[name]], values[3 + index])]),
  ]);
}

const fieldsFor = (table, entered, prefix = '') =>
  Object.fromEntries(
    Object.entries(entered).map(([name, text]) => {
      const column = table.columns.find((it) => it.name === name);
      return [prefix + name, column && isCheckbox(column) && text === '0' ? [] : text];
    }),
  );

const defaultsOf = ({ columns }) =>
  Object.fromEntries(
    columns.map((it) => [it.name, it.hasDefault ? TYPES[it.type][0] : isCheckbox(it) ? '0' : '']),
  );

/** Whether the table's constraints allow a row, in place of another. */
function isAllowed(table, row, replaced) {
  const others = table.rows.filter((it) => it !== replaced);
  const clashes = (names) =>
    others.some((it) => names.every((name) => row[name] && it[name] === row[name]));
  return (
    !clashes(table.key) &&
    (!row.up || withKey(table.parent, row.up) !== undefined) &&
    table.columns.every(({ name, isRequired, isUnique }) =>
      row[name] === '' ? !isRequired : !(isUnique && clashes([name])),
    )
  );
}

/** The rows that go with one, those that lose their link to it, and whether any holds it back. */
function followers(tables, table, row, found = { going: [], unlinked: [], isHeld: false }) {
  found.going.push(row);
  for (const child of tables.filter(({ parent }) => parent === table))
    for (const each of child.rows.filter(({ up }) => up === keyOf(table, row))) {
      if (child.rule === 'cascade') followers(tables, child, each, found);
      else if (child.rule === 'set null') found.unlinked.push(each);
      else found.isHeld = true;
    }
  return found;
}

function remove(tables, { going, unlinked }) {
  for (const table of tables) table.rows = table.rows.filter((row) => !going.includes(row));
  for (const row of unlinked) row.up = '';
}

/**
 * Each verb opens a page and fills it in. It gives the post, whether the model allows it when it is
 * sent, and what it does to the model.
 */
function verbsFor(tables, { get, submit, rows }) {
  let count = 0;
  const pathOf = async (table, row) =>
    new RegExp(`href="(/admin/${table.name}/[^"?]+)[^>]*>${row.name}<`)
      .exec((await get(`/${table.name}`)).html)[1]
      .replaceAll('&#x27;', "'");

  async function insert(table, row) {
    if (table.keyTypes.id) [[row.id]] = await rows(`select max(id) from ${table.name}`);
    table.rows.push(row);
  }

  function adding(table, { values }, up, prefix) {
    const entered = { name: `r${++count}x`, ...entries(table, values, true) };
    const row = { ...defaultsOf(table), tags: [], up, ...entered };
    return {
      row,
      fields: fieldsFor(table, entered, prefix),
      allows: () => isAllowed(table, row),
      apply: () => insert(table, row),
    };
  }

  /** Only what differs from the form as it was opened is written, and never over someone else's change. */
  function editing(table, row, entered, prefix, more = {}) {
    const seen = { ...row };
    const changed = Object.entries({ ...entered, ...more }).filter(
      ([name, it]) => it !== seen[name],
    );
    const now = () => sameKey(table, seen);
    return {
      fields: fieldsFor(table, entered, prefix),
      allows: () =>
        changed.length === 0 ||
        (now() !== undefined &&
          changed.every(([name, it]) => [seen[name], it].includes(now()[name])) &&
          isAllowed(table, { ...now(), ...Object.fromEntries(changed) }, now())),
      apply: () => Object.assign(now() ?? {}, Object.fromEntries(changed)),
    };
  }

  /** An inline row that has since moved to another parent stays there. */
  function deleting(table, row, up) {
    const isThere = () => sameKey(table, row) && (!up || sameKey(table, row).up === up);
    const now = () => followers(tables, table, sameKey(table, row));
    return {
      allows: () => !isThere() || !now().isHeld,
      apply: () => isThere() && remove(tables, now()),
    };
  }

  async function picking({ parent }, page, { other }) {
    if (!parent) return { page };
    const [name] = pointer(parent);
    const up = among([...parent.rows, ...parent.rows, undefined], other);
    const [form, fields] = up
      ? await choose({ submit }, page, name, up.name)
      : [page, { [name]: '' }];
    return { page: form, up: up ? keyOf(parent, up) : '', fields };
  }

  function tagging(table, row, { tags }) {
    if (table !== tables[0] || !tags) return {};
    const dropped = row.tags.filter((tag) => !tags.includes(tag));
    const added = tags.filter((tag) => !row.tags.includes(tag));
    return {
      fields: { link: tags },
      apply() {
        const now = sameKey(table, row);
        now.tags = TAGS.filter(
          (it) => added.includes(it) || (now.tags.includes(it) && !dropped.includes(it)),
        );
      },
    };
  }

  async function inlining(table, row, page, step) {
    const child = tables.find((it) => it.parent === table && it.isInline);
    if (!child || step.inline === 'none') return { page };
    const own = child.rows.filter(({ up }) => up === keyOf(table, row));
    if (step.inline === 'add' || own.length === 0) {
      const part = adding(child, step, keyOf(table, row), `${child.name}.${own.length}.`);
      return { ...part, page: await submit(page, { _edit: `add:${child.name}` }) };
    }
    const chosen = among(own, step.other);
    const place = [...page.fields].find(([, text]) => text === chosen.name)[0].slice(0, -5);
    return step.inline === 'edit'
      ? { page, ...editing(child, chosen, entries(child, step.values, false), `${place}.`) }
      : {
          ...deleting(child, chosen, chosen.up),
          page: await submit(page, { _edit: `remove:${place}` }),
        };
  }

  return {
    async add(table, _row, step) {
      const { page, ...parent } = await picking(table, await get(`/${table.name}/new`), step);
      const own = adding(table, step, parent.up);
      return [page, parent, own, tagging(table, own.row, step)];
    },

    async edit(table, row, step) {
      const page = await get(`${await pathOf(table, row)}/edit`);
      const { page: form, ...inline } = await inlining(table, row, page, step);
      const parent = step.row % 2 === 0 ? await picking(table, form, step) : { page: form };
      const moved = 'up' in parent ? { up: parent.up } : {};
      const own = editing(table, row, entries(table, step.values, false), '', moved);
      return [parent.page, parent, own, inline, tagging(table, row, step)];
    },

    async delete(table, row) {
      const page = await get(`${await pathOf(table, row)}/delete`);
      const names = () => {
        const { going, unlinked, isHeld } = followers(tables, table, sameKey(table, row) ?? row);
        return isHeld ? undefined : [...going, ...unlinked].map(({ name }) => name).sort();
      };
      const shown = [...new Set(page.text.match(/r\d+x/g))].sort();
      if (!names()) {
        expect(page.text).toContain('cannot be deleted');
        return [page, deleting(table, row)];
      }
      expect(shown).toEqual(names());
      return [page, deleting(table, row), { allows: () => `${names()}` === `${shown}` }];
    },
  };
}

async function expectToMatch(tables, { rows }) {
  const asTyped = ({ name, type }) =>
    type === 'boolean'
      ? `case when ${name} then '1' when not ${name} then '0' end`
      : /^decimal/.test(type)
        ? `round(${name} * 100)`
        : `cast(${name} as ${isMysqlFamily ? 'char' : 'text'})`;
  const modelled = (row, { name, type }) =>
    row[name] && /^decimal/.test(type) ? `${Math.round(row[name] * 100)}` : row[name];
  const lines = (all) => all.map((cells) => cells.map((it) => it ?? '').join(' | ')).sort();

  for (const { name, key, columns, parent, rows: expected } of tables) {
    const values = columns.map((column) => `${asTyped(column)} as v${column.name}`);
    const selected = ['name', ...key, ...values, ...(parent ? pointer(parent) : [])];
    expect(lines(await rows(`select ${selected} from ${name}`)), name).toEqual(
      lines(
        expected.map((row) => [
          row.name,
          keyOf({ key }, row),
          ...columns.map((column) => modelled(row, column)),
          ...(parent ? [row.up || keyOf(parent, {})] : []),
        ]),
      ),
    );
  }
  const [first] = tables;
  expect(lines(await rows('select * from link'))).toEqual(
    lines(first.rows.flatMap((row) => row.tags.map((tag) => [keyOf(first, row), tag]))),
  );
}

test('for random schemas and visits, the database holds what the pages said', async () => {
  const { db, run, rows } = await database(`
    create table tag (id ID, name varchar(9));
    insert into tag (name) values ('calm'), ('loud'), ('rare');`);
  const outcomes = new Set();

  async function play({ shapes, links }, first, later) {
    const tables = tablesOf(shapes);
    for (const name of ['link', 't2', 't1', 't0']) await run(`drop table if exists ${name}`);
    for (const table of tables) await run(definitionOf(table));
    await run(linksDefinition(tables[0], links));
    const inlineOf = (table) => [
      ...tables.filter((it) => it.parent === table && it.isInline).map(({ name }) => name),
      ...(table === tables[0] ? ['link'] : []),
    ];
    const resources = Object.fromEntries(tables.map((it) => [it.name, { inline: inlineOf(it) }]));
    const client = { ...(await adminFor(db, { resources })), rows };
    const verbs = verbsFor(tables, client);
    let saves = 0;

    async function send({ step, opened, page, parts }) {
      const fields = Object.assign({}, ...parts.map((part) => part.fields));
      const isPossible = parts.every((part) => part.allows?.() ?? true);
      const answer = await client.submit(page, fields);
      const isSaved = answer.status === 303;
      const said = `${step.verb} ${page.path} ${JSON.stringify(fields)}: ${answer.text}`;
      expect([303, 404, 409, 422], `${said} ${client.logged}`).toContain(answer.status);
      // A stale page may also be refused for a change that would have done no harm.
      if (isSaved || opened === saves) expect(isSaved, said).toBe(isPossible);
      if (isSaved) for (const part of parts) await part.apply?.();
      saves += Number(isSaved);
      if (step.isSentTwice) {
        const again = await client.submit(page, fields);
        expect([again.status, again.location], said).toEqual([answer.status, answer.location]);
      }
      outcomes.add(answer.status);
      await expectToMatch(tables, client);
    }

    const steps = [...first, ...later];
    const waiting = [];
    for (const [index, step] of steps.entries()) {
      const table = among(tables, step.table);
      const row = among(table.rows, step.row);
      const [page, ...parts] = await verbs[row ? step.verb : 'add'](table, row, step);
      waiting.push({
        step,
        page,
        parts,
        opened: saves,
        due: Math.min(index + step.delay, steps.length - 1),
      });
      for (const each of waiting.filter(({ due }) => due === index)) await send(each);
    }
  }

  await fc.assert(fc.asyncProperty(schemaShape, firstSteps, laterSteps, play), {
    ...fuzz(10),
    endOnFailure: true,
  });
  expect([...outcomes]).toEqual(expect.arrayContaining([303, 409, 422]));
});
