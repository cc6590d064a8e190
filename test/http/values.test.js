import { spawnSync } from 'node:child_process';
import { Decimal128, Long, ObjectId } from 'bson';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { csv, json, jsonp, xml, yaml } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { fuzz } from '../support/index.js';

const textOf = async (response) => (await response).text();
const id = '65a1b2c3d4e5f60718293a4b';
const big = '-9007199254740993';

test.each([
  ['a Decimal', new Decimal('-12345678901234567890.12'), '-12345678901234567890.12'],
  ['a Decimal128', Decimal128.fromString('-5.00'), '-5.00', { $numberDecimal: '-5.00' }],
  ['a Long', Long.fromString(big), big],
  ['an ObjectId', new ObjectId(id), id],
  ['a SQL decimal', '-5.00', '-5.00'],
  ['an invalid Date', new Date(Number.NaN), '', null],
])('%s keeps its value in every format', async (_, v, text, data = text) => {
  expect(await textOf(csv([{ v, n: 1 }]))).toBe(`v,n\r\n${text},1\r\n`);
  expect(await textOf(xml({ v }))).toContain(text ? `<v>${text}</v>` : '<v/>');
  expect(await json({ v }).json()).toEqual({ v: data });
  expect(await jsonp('f', [v]).text()).toBe(`/**/f(${JSON.stringify([data])});`);
  expect(parse(await textOf(yaml({ v, list: [v] })))).toEqual({ v: data, list: [data] });
});

test('big integers, blobs and NaN are not lost', async () => {
  const row = { n: BigInt(big), blob: Uint8Array.of(7).buffer };
  const blob = Buffer.of(7).toJSON();
  expect(await json(row).json()).toEqual({ n: big, blob });
  expect(await textOf(yaml(row))).toBe(`"n": ${big}\nblob:\n  type: Buffer\n  data:\n    - 7\n`);
  expect(await textOf(csv([[row.n, Number.NaN, -Infinity]]))).toBe(`${big},NaN,-Infinity\r\n`);
  expect(await textOf(xml({ a: [row.n, Number.NaN] }))).toContain(`<a>${big}</a><a>NaN</a>`);
});

test('in CSV, numeric text stays a number, and what only starts like one stays text', async () => {
  const cellOf = async (text) => (await textOf(csv([[text]]))).replace(/^"|"?\r\n$/g, '');
  for (const text of ['-5', '-0.50', '-.5', '-1e-7', '-5,00'])
    expect(await cellOf(text)).toBe(text);
  for (const text of ['-', '-5+3', '-1+A1', '-e1', '-5\n=1', '--5', '+14155550123', '-5,=1'])
    expect(await cellOf(text)).toBe(`'${text}`);
});

describe('YAML', () => {
  const pieces = [
    ...'\x7f\x85\x9f\xa0\u2028\u2029\ufeff\uffff\0\t\r\n\n  =~#:-?"\'\\|>%&*!.,_0e1aaay😀',
    ...['<<', '---', '...', 'no', 'Null', '1:30', '0o7', '2001-01-01', 'word '.repeat(20)],
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(''));
  const texts = [
    ...pieces,
    ...fc.sample(
      fc.oneof(
        text,
        text.map((rest) => `a${rest}`),
      ),
      fuzz(500),
    ),
  ];
  const values = [
    ...texts.flatMap((value) => [value, { [value]: [value, { a: value }], z: value }]),
    [1e21, -1e-7, 1.5e-7, 0.1, 5],
  ];
  const documents = () => Promise.all(values.map((value) => textOf(yaml(value))));

  test.each(['1.1', '1.2'])('a reader of %s gets the same values', async (version) => {
    const all = await documents();
    expect(all.map((document) => parse(document, { version }))).toEqual(values);
    expect(all.join('')).not.toMatch(/[\t\x7f-\x9f\u2028\u2029\ufeff\uffff]/);
  });

  const python = ['python3', '/usr/bin/python3'].find(
    (command) => spawnSync(command, ['-c', 'import yaml']).status === 0,
  );
  test.runIf(python)('so does PyYAML', async () => {
    const script =
      'import json, sys, yaml; json.dump([yaml.safe_load(d) for d in json.load(sys.stdin.buffer)], sys.stdout)';
    const input = JSON.stringify(await documents());
    const { stdout, stderr } = spawnSync(python, ['-c', script], { input, maxBuffer: 2 ** 28 });
    expect(String(stderr)).toBe('');
    expect(JSON.parse(stdout)).toEqual(values);
  });

  test('only what needs them gets quotes', async () => {
    expect(await textOf(yaml({ a: 'Zoë Lee', b: 'one\ntwo\n', c: '=', '<<': 1e-7 }))).toBe(
      'a: Zoë Lee\nb: |\n  one\n  two\nc: "="\n"<<": 1.0e-7\n',
    );
  });
});
