import { expect, test } from 'vitest';
import { render } from '../support/index.js';

test('formats take a Date', async () => {
  const now = new Date('2026-03-01T23:30:00Z');
  const locals = { locale: 'en-GB', timeZone: 'Asia/Tokyo', now };
  const html = await render('{{formatDate now}}|{{formatRelative now}}', { now }, {}, { locals });
  expect(html).toBe('2 Mar 2026|now');
});

test("the user's helpers override ours", async () => {
  expect(
    await render(
      '{{json 1}} {{render 1}}',
      {},
      { helpers: { json: () => 'a', render: () => 'b' } },
    ),
  ).toBe('a b');
});

test('log goes to the logger', async () => {
  const seen = [];
  const logger = { error() {}, warn: (...values) => seen.push(values) };
  expect(await render('{{log "a" n level="warn"}}', { n: 1234.5 }, { logger })).toBe('');
  expect(seen).toEqual([['a', 1234.5]]);
});

test('a helper that is undefined is absent', async () => {
  const helpers = { a: undefined, json: undefined };
  expect(await render('{{a}} {{json 1}}', { a: 'field' }, { helpers })).toBe('field 1');
  await expect(render('{{a 1}}', {}, { helpers })).rejects.toThrow(/helper "a"/);
});
