import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseBoolean } from '../../src/values/boolean.ts';
import { decimalMark, formatDecimal } from '../../src/values/decimal.ts';
import { isSameJson } from '../../src/values/json.ts';
import { formatList, parseList } from '../../src/values/list.ts';
import { truncate } from '../../src/values/text.ts';
import { formatIsoInZone, parseTime } from '../../src/values/time.ts';

test('a time keeps every digit of its fraction, and a day must be real', () => {
  expect(parseTime('2026-03-01 10:00:00.123456+02')).toEqual({
    date: new Date('2026-03-01T08:00:00.123Z'),
    fraction: '.123456',
    hasClock: true,
    hasOffset: true,
  });
  expect(parseTime('2026-03-01')).toMatchObject({ fraction: '', hasClock: false });
  for (const text of ['2026-02-30', '2026-03-01T25:00', '01/02/2026', ''])
    expect(parseTime(text)).toBeUndefined();
});

test.each([
  ['2026-03-01T00:00Z', 'America/St_Johns', '2026-02-28T20:30:00.000-03:30'],
  ['2026-03-01T00:00Z', 'Europe/London', '2026-03-01T00:00:00.000Z'],
  ['1970-01-01T12:00Z', 'Africa/Monrovia', '1970-01-01T11:16:00.000-00:44'],
])('%s in %s is %s', (instant, zone, text) => {
  expect(formatIsoInZone(new Date(instant), zone)).toBe(text);
});

test('a decimal is shown with every digit', () => {
  const long = '-123456789012345678901234567890.1234567890123456789012340';
  expect(formatDecimal(long, 'de')).toBe(
    '-123.456.789.012.345.678.901.234.567.890,1234567890123456789012340',
  );
  expect(formatDecimal('-0.50', 'en')).toBe('-0.50');
  expect(formatDecimal('1234', 'ar-EG')).toBe('1,234');
  expect(formatDecimal('NaN', 'en')).toBe('NaN');
  expect(['de', 'en'].map(decimalMark)).toEqual([',', '.']);
});

test('a boolean is read in the spellings of forms and databases', () => {
  expect(['on', 'T', '1', 'No', 'f'].map(parseBoolean)).toEqual([true, true, true, false, false]);
  expect(['', '2', 'maybe'].map(parseBoolean)).toEqual([undefined, undefined, undefined]);
});

test('a text is truncated between characters', () => {
  expect(['abcd', 'abcde', 'ab😀c'].map((text) => truncate(text, 4))).toEqual([
    'abcd',
    'abc…',
    'ab…',
  ]);
});

describe('two JSON texts', () => {
  test.each([
    ['{"a":1.10,"b":[null]}', ' { "b": [null], "a": 1.1 }', true],
    ['[100, 0, 0.01]', '[1E2, -0.0, 1e-2]', true],
    ['"\\u0031\\"2"', '"1\\"2"', true],
    ['1e999999999', '10e999999998', true],
    ['9007199254740993', '9007199254740992', false],
    ['"1.10"', '"1.1"', false],
    ['1', '"1"', false],
    ['1', '-1', false],
    ['[]', '{}', false],
    ['[1,2]', '[2,1]', false],
    ['{"a":null}', '{"b":null}', false],
    ['{"__proto__":1}', '{"__proto__":2}', false],
    ['{', '{ ', false],
  ])('%s and %s: %s', (a, b, isSame) => {
    expect([isSameJson(a, b), isSameJson(b, a)]).toEqual([isSame, isSame]);
  });

  test('may be nested deeper than the stack', () => {
    const nested = (core) => '['.repeat(100_000) + core + ']'.repeat(100_000);
    expect(isSameJson(nested('1.0'), nested('1'))).toBe(true);
    expect(isSameJson(nested('1'), nested('2'))).toBe(false);
  });
});

describe('a list', () => {
  test('has quotes only where they are needed', () => {
    expect(formatList(['a b', '', 'c,d', 'e"', '{f', ' g', 'NULL', null])).toBe(
      'a b, "", "c,d", "e""", "{f", " g", "NULL", NULL',
    );
  });

  test('is read as a person types it', () => {
    expect(parseList('')).toEqual([]);
    expect(parseList(' a ,b,, "c" ,')).toEqual(['a', 'b', 'c']);
    for (const text of ['"a', 'a"b', '"a" b', '"a" "b"', '"', '"""'])
      expect(parseList(text)).toBeUndefined();
  });

  test('comes back the same', () => {
    const unit = fc.constantFrom('a', ',', '"', ' ', '\n', '\ufeff', '{', 'NULL');
    fc.assert(
      fc.property(fc.array(fc.option(fc.string({ unit, maxLength: 4 }))), (items) => {
        expect(parseList(formatList(items))).toEqual(items);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
