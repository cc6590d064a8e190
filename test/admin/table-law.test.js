import { Decimal128, Long, ObjectId } from 'bson';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { Badge, Details, Link, Stat } from 'renderables/admin';
import { expect, test } from 'vitest';
import { fuzz } from '../support/index.js';
import { cellsOf, orderOf, recordsOf, tableOf } from '../support/tables.js';
import { hostile, hostileJson } from '../support/values.js';

const locals = fc.record({
  locale: fc.constantFrom(
    'en',
    'de',
    'tr',
    'fi',
    'ja',
    'ko',
    'hi',
    'th',
    'ar-EG',
    'fa',
    'he',
    'ru',
  ),
  timeZone: fc.constantFrom('UTC', 'Australia/Lord_Howe', 'America/St_Johns', 'Asia/Kathmandu'),
});

const objectId = fc
  .uint8Array({ minLength: 12, maxLength: 12 })
  .map((bytes) => new ObjectId(bytes));
const instant = fc.date({ min: new Date('1800'), max: new Date('2200'), noInvalidDate: true });

/** One number, as each driver may give it, with its exact size in thousandths. */
const number = fc
  .tuple(
    fc.oneof(fc.bigInt(-3000n, 3000n), fc.bigInt(2n ** 62n, 2n ** 62n + 3000n)),
    fc.constantFrom(String, (text) => new Decimal(text), Decimal128.fromString),
  )
  .map(([size, make]) => ({ size, value: make(new Decimal(`${size}e-3`).toFixed()) }));

const integer = fc
  .tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom(Number, BigInt, Long.fromInt))
  .map(([whole, make]) => ({ size: BigInt(whole * 1000), value: make(whole) }));

const single = fc.oneof(
  hostile,
  hostileJson,
  fc.string({ unit: 'grapheme' }),
  fc.string({
    unit: fc.constantFrom(...'ßẞİıΣςǅﬁ½´¨ハﾊﾟ゜ий한कि्أَ’ \u0301\u0308\u3099\u200d\u00a0'),
  }),
  fc.double(),
  fc.boolean(),
  fc.date(),
  fc.uint8Array({ maxLength: 20 }),
  fc.oneof(number, integer).map(({ value }) => value),
  objectId,
  instant,
);

const cell = fc.constantFrom(
  undefined,
  ({ v }) => Badge(v),
  ({ v }) => [Link(v, '/'), ' by Ann'],
  ({ v }) => Stat({ label: 'Total', value: v }),
  ({ v }) => Details({ Held: v }),
);

test('whatever a cell shows, a search for it finds that row', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(single, fc.array(single, { maxLength: 3 })),
      cell,
      locals,
      async (value, cell, locals) => {
        const more = {
          columns: [{ key: 'shown', ...(cell ? { cell } : { value: ({ v }) => v }) }],
        };
        const shown = await cellsOf(tableOf([value], {}, more), locals);
        expect(shown).toHaveLength(1);
        expect(await cellsOf(tableOf([value], { q: shown[0] }, more), locals)).toEqual(shown);
      },
    ),
    fuzz(300),
  ));

const ranked = {
  numbers: fc.oneof(number, integer),
  instants: fc
    .tuple(instant, fc.boolean())
    .map(([date, isText]) => ({ size: +date, value: isText ? date.toJSON() : date })),
  ObjectIds: objectId.map((value) => ({ size: BigInt(`0x${value}`), value })),
  booleans: fc.boolean().map((value) => ({ size: Number(value), value })),
};
const empty = fc
  .constantFrom(null, undefined, '', Number.NaN, new Date(Number.NaN))
  .map((value) => ({ value }));

test.each(Object.keys(ranked))(
  'the sort agrees with %s, is stable, and leaves empty cells last',
  (kind) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.oneof(ranked[kind], ranked[kind], empty)),
        fc.boolean(),
        locals,
        async (items, descends, locals) => {
          const places = [...items.keys()];
          const isEmpty = (place) => items[place].size === undefined;
          const sorted = places
            .filter((place) => !isEmpty(place))
            .sort((a, b) => Number(items[a].size - items[b].size) * (descends ? -1 : 1));
          const values = items.map(({ value }) => value);
          expect(await orderOf(values, descends ? '-v' : 'v', locals)).toEqual([
            ...sorted,
            ...places.filter(isEmpty),
          ]);
        },
      ),
      fuzz(60),
    ),
);

test('the CSV gives back the same instant and the same number', () =>
  fc.assert(
    fc.asyncProperty(instant, number, locals, async (date, { size, value }, locals) => {
      const [[time], [digits]] = await recordsOf(tableOf([date, value]), locals);
      expect(new Date(time)).toEqual(date);
      expect(new Decimal(digits).equals(`${size}e-3`)).toBe(true);
    }),
    fuzz(100),
  ));
