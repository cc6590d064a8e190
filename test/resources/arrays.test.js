import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { isPostgres } from '../support/admin-pages.js';
import { adminOn } from '../support/resources.js';

const postsOf = (type, stored = 'null') => `
  create type mood as enum ('calm', 'loud');
  create table post (id ID, name text, tags ${type});
  insert into post (name, tags) values ('First', ${stored});`;

const open = (more, field) => ({
  resources: { post: { fields: { tags: { readOnly: false, ...field } }, ...more } },
});

/** An admin for a table with a column of each case's type, and one row. */
const adminForEach = (cases) =>
  adminOn(
    `create type mood as enum ('calm', 'loud');
     create table post (id ID, name text, ${cases.map(([type], n) => `v${n} ${type}`)});
     insert into post (name) values ('First');`,
    open({ fields: Object.fromEntries(cases.map((_case, n) => [`v${n}`, { readOnly: false }])) }),
  );

const TAGS = 'select tags::text from post order by id';

describe.runIf(isPostgres)('an array', () => {
  test('is read-only until the program asks', async () => {
    const { get, edit, rows } = await adminOn(postsOf('text[]', "'{a,b}'"));
    expect((await get('/post/1/edit')).fields.has('tags')).toBe(false);
    await edit('/post/1/edit', { name: 'x', tags: 'c' });
    expect(await rows(TAGS)).toEqual([['{a,b}']]);
  });

  test('is shown as a list, and exported as the database writes it', async () => {
    const { get } = await adminOn(postsOf('text[]', "'{a,b}'"), open());
    expect((await get('/post')).rows).toEqual([['1', 'First', 'a, b']]);
    expect((await get('/post/1')).text).toContain('Tags a, b');
    expect((await get('/post/1/edit')).fields.get('tags')).toBe('a, b');
    expect((await get('/post/-/csv')).html).toContain('1,First,"{a,b}"');
  });

  test('is typed with commas between its items', async () => {
    const cases = [
      ['text[]', ' a,b c ,  d', '{a,"b c",d}'],
      ['text[]', '"a, b", c', '{"a, b",c}'],
      ['text[]', "it's, {x}, C:\\new, ü😀", '{it\'s,"{x}","C:\\\\new",ü😀}'],
      ['varchar(3)[]', '007, 1e3', '{007,1e3}'],
      ['integer[]', '1, -2', '{1,-2}'],
      ['bigint[]', '9007199254740993', '{9007199254740993}'],
      ['numeric(5,2)[]', '1.5, 2', '{1.50,2.00}'],
      ['boolean[]', 'true, false', '{t,f}'],
      ['date[]', '2026-01-31', '{2026-01-31}'],
      ['mood[]', 'loud, calm', '{loud,calm}'],
      ['uuid[]', '0B5C3F0E6D3A4C1E9F572A7D8E4B6C10', '{0b5c3f0e-6d3a-4c1e-9f57-2a7d8e4b6c10}'],
    ];
    const { edit, rows } = await adminForEach(cases);
    for (const [n, [type, typed, stored]] of cases.entries()) {
      for (const path of ['/post/1/edit', '/post/new']) await edit(path, { [`v${n}`]: typed });
      const found = await rows(`select v${n}::text from post where v${n} is not null`);
      expect.soft(found, `${type} ${typed}`).toEqual([[stored], [stored]]);
    }
  });

  test('refuses on its field an item that its type cannot hold', async () => {
    const cases = [
      ['integer[]', '1, two'],
      ['smallint[]', '1, 99999'],
      ['numeric(5,2)[]', '1.005'],
      ['real[]', '16777217'],
      ['varchar(3)[]', 'abc, abcd'],
      ['date[]', '2026-02-30'],
      ['mood[]', 'calm, sad'],
      ['uuid[]', 'not one'],
      ['text[]', '"a, b'],
    ];
    const { edit, rows } = await adminForEach(cases);
    for (const [n, [type, typed]] of cases.entries()) {
      const { status, errors, fields } = await edit('/post/1/edit', {
        name: 'x',
        [`v${n}`]: typed,
      });
      expect
        .soft([status, Object.keys(errors), fields.get(`v${n}`)], type)
        .toEqual([422, [`v${n}`], typed]);
    }
    expect(await rows('select name from post')).toEqual([['First']]);
  });

  test('keeps its other items when one is added', async () => {
    const { get, submit, run, rows } = await adminOn(postsOf('text[]'), open());
    for (const stored of [
      `array['a,b', 'say "hi"', 'back\\slash']`,
      "array['', ' padded ']",
      "array['NULL', null, 'null']",
      "array[e'two\\nlines']",
    ]) {
      await run(`update post set tags = ${stored}`);
      const form = await get('/post/1/edit');
      await submit(form, { tags: `${form.fields.get('tags')}, more` });
      expect
        .soft(await rows(TAGS))
        .toEqual(await rows(`select (${stored} || array['more'])::text`));
    }
  });

  test('stays as it is when another field is saved, whatever its shape', async () => {
    const { edit, run, rows } = await adminOn(postsOf('text[]'), open());
    for (const stored of ['{}', '{{a,b},{c,d}}', '[0:1]={a,b}']) {
      await run(`update post set tags = '${stored}'`);
      await edit('/post/1/edit', { name: stored });
      expect(await rows('select name, tags::text from post')).toEqual([[stored, stored]]);
    }
  });

  test.each([
    ['text[]', null],
    ["text[] not null default '{}'", '{}'],
  ])('%s, left blank, is %s', async (type, stored) => {
    const { edit, rows } = await adminOn(postsOf(type, "'{a}'"), open());
    for (const path of ['/post/1/edit', '/post/new']) await edit(path, { tags: '' });
    expect(await rows(TAGS)).toEqual([[stored], [stored]]);
  });

  test('that is required lets a row be added, and one with a default starts with it', async () => {
    for (const [type, changes] of [
      ['text[] not null', { tags: 'a, b' }],
      ["text[] not null default '{a,b}'", {}],
    ]) {
      const { edit, rows } = await adminOn(postsOf(type, "'{}'"), open());
      await edit('/post/new', changes);
      expect(await rows(TAGS)).toEqual([['{}'], ['{a,b}']]);
    }
  });

  test.each([
    ['text[]', "'{a}'", 'b, "c,d"', [['a'], ['b', 'c,d']], 'e', '{b,"c,d",e}'],
    ['integer[]', "'{1}'", '2, 3', [[1], [2, 3]], 4, '{2,3,4}'],
    ['mood[]', "'{calm}'", 'loud', [['calm'], ['loud']], 'calm', '{loud,calm}'],
  ])(
    '%s is an array for a hook, which may add to it',
    async (type, was, tags, given, item, stored) => {
      let seen;
      function beforeSave({ before, after }) {
        seen = structuredClone([before.tags, after.tags]);
        after.tags.push(item);
      }
      const { edit, rows } = await adminOn(postsOf(type, was), open({ beforeSave }));
      await edit('/post/1/edit', { tags });
      expect([seen, await rows(TAGS)]).toEqual([given, [[stored]]]);
    },
  );

  test("is an array for its field's schema", async () => {
    const schema = z.array(z.string()).max(2, 'At most two');
    const { edit } = await adminOn(postsOf('text[]'), open({}, { schema }));
    expect((await edit('/post/1/edit', { tags: 'a, b, c' })).errors).toEqual({
      tags: 'At most two',
    });
    expect((await edit('/post/1/edit', { tags: 'a, b' })).status).toBe(303);
  });

  test('that someone else changed is a conflict, which shows their list', async () => {
    const { get, submit, run } = await adminOn(postsOf('text[]', "'{a}'"), open());
    const form = await get('/post/1/edit');
    await run("update post set tags = '{b,c}'");
    const page = await submit(form, { tags: 'd' });
    expect([page.status, page.errors.tags]).toEqual([409, expect.stringContaining('b, c')]);
  });
});
