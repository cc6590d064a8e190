import { once } from 'node:events';
import { createServer } from 'node:http';
import { Decimal128, ObjectId } from 'bson';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { createEngine } from 'renderables';
import { Field, Form, formState, readForm, withAdmin } from 'renderables/admin';
import { respond, toListener } from 'renderables/http';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { useBrowser } from '../support/browser.js';
import { fuzz } from '../support/index.js';

const open = useBrowser();
const engine = createEngine(withAdmin({ layout: false }));

const awkward = fc.constantFrom(...' \t\r\n\0"<&,.0é@ü\u00a0\u2028\ud800', '\r\n', '😀', '1.234');
const text = fc.oneof(fc.string({ unit: awkward, maxLength: 6 }), fc.emailAddress(), fc.string());
const dates = fc.oneof(
  fc.date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true }),
  fc.date({ noInvalidDate: true }),
  fc.integer({ min: -9000, max: 30_000 }).map((day) => new Date(day * 86_400_000)),
  // Hours that clocks in Berlin, New York and Lord Howe Island show twice.
  fc
    .constantFrom('2026-10-25T01:30Z', '2026-11-01T06:30Z', '2026-04-04T15:15Z')
    .map((iso) => new Date(iso)),
);
const dateTexts = fc
  .tuple(
    dates,
    fc.constantFrom(10, 16, 19, 23),
    fc.constantFrom('T', ' '),
    fc.constantFrom('', 'Z', '+02'),
  )
  .map(
    ([date, length, gap, offset]) => date.toISOString().slice(0, length).replace('T', gap) + offset,
  );
const decimals = fc.tuple(fc.bigInt(), fc.nat(99_999)).map((parts) => parts.join('.'));

const kind = (values, schema, back = (value) => value) =>
  values.map((value) => ({ value, schema, expected: back(value) }));

const scalars = fc.oneof(
  kind(text, z.string()),
  kind(
    fc.oneof(
      dateTexts,
      decimals,
      fc.constantFrom(
        'Y',
        'f',
        '0',
        'infinity',
        'a@bücher.de',
        '10:00:00',
        '25:00',
        '#fff',
        '#00ff00',
        '50',
      ),
    ),
    z.string(),
  ),
  kind(fc.double({ noNaN: true, noDefaultInfinity: true }), z.number()),
  kind(
    fc.integer({ min: -20_000, max: 20_000 }).map((n) => n / 1000),
    z.number(),
  ),
  kind(fc.integer(), z.int()),
  kind(fc.bigInt({ min: -(2n ** 64n), max: 2n ** 64n }), z.bigint()),
  kind(fc.boolean(), z.boolean()),
  kind(dates, z.date()),
  kind(
    decimals.map((digits) => new Decimal(digits)),
    z.string(),
    (value) => value.toFixed(),
  ),
  kind(
    fc.nat().map((n) => Decimal128.fromString(`${n}.50`)),
    z.string(),
    String,
  ),
  kind(
    fc.nat(2 ** 31).map((time) => ObjectId.createFromTime(time)),
    z.string(),
    String,
  ),
  fc
    .constantFrom(z.string(), z.number(), z.boolean(), z.date())
    .chain((schema) => kind(fc.constant(null), schema)),
);
const json = fc
  .dictionary(fc.constantFrom('a', 'b c', ''), fc.oneof(text, fc.integer(), fc.array(fc.boolean())))
  .map((value) => ({ ...value }));

const INPUTS = [
  'text',
  'email',
  'url',
  'tel',
  'number',
  'date',
  'datetime-local',
  'textarea',
  'hidden',
];
const options = fc.array(fc.oneof(text, fc.constantFrom('a', 'b')), { maxLength: 4 });
const fields = (types, more) =>
  fc.record({
    type: fc.constantFrom(...types),
    options,
    attributes: fc.constantFrom({}, {}, {}, { disabled: true }, { readonly: true }),
    ...more,
  });

const cases = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(
      scalars,
      fields([...INPUTS, 'select', 'checkbox', 'email', 'time', 'color', 'range', 'month']),
    ),
  },
  fc.tuple(kind(json, z.record(z.string(), z.unknown())), fields(INPUTS)),
  fc.tuple(kind(options, z.array(z.string())), fields(['select'], { multiple: fc.constant(true) })),
);
const forms = fc.record({
  locale: fc.constantFrom(undefined, 'en', 'de', 'fr', 'de-CH', 'ar-EG', 'hi'),
  timeZone: fc.constantFrom(
    undefined,
    'Europe/Berlin',
    'America/New_York',
    'Australia/Lord_Howe',
    'Pacific/Apia',
  ),
  multipart: fc.boolean(),
  // A failed save first shows the form again from what the browser sent.
  failsOnce: fc.boolean(),
  cases: fc.array(cases, { minLength: 80, maxLength: 80 }),
});

test('a form saved untouched gives back every value', async () => {
  let handle;
  const server = createServer(toListener((request) => handle(request))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const page = await open();
  page.setDefaultTimeout(120_000);

  for (const { locale, timeZone, multipart, failsOnce, cases } of fc.sample(forms, fuzz(24))) {
    const byName = (pick) => Object.fromEntries(cases.map(([one], n) => [`f${n}`, pick(one)]));
    const schema = z.object(byName(({ schema }) => schema.nullable()));
    const show = (request, form) => {
      const content = cases.map(([, field], n) => Field(form, { name: `f${n}`, ...field }));
      return respond(engine, request, Form(form, { content, multipart }), {
        locals: { locale, timeZone },
      });
    };
    const posts = [];
    handle = async (request) => {
      if (request.method !== 'POST')
        return show(request, formState({ values: byName(({ value }) => value) }));
      const sent = await readForm(request, schema, { locale });
      posts.push(sent);
      return show(request, sent.ok ? sent.reject({ '': ['Again.'] }) : sent.form);
    };
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    for (let round = 0; round < (failsOnce ? 2 : 1); round++)
      await Promise.all([page.waitForNavigation(), page.locator('form .btn-primary').click()]);

    expect(posts).toHaveLength(failsOnce ? 2 : 1);
    for (const sent of posts) {
      const wrong = cases.filter((_, n) => sent.form?.errors[`f${n}`]);
      expect(wrong.map(([{ value }, field]) => ({ value, field, locale, timeZone }))).toEqual([]);
      for (const [n, [{ expected }, field]] of cases.entries())
        expect(sent.value[`f${n}`], JSON.stringify({ field, locale, timeZone })).toEqual(expected);
    }
  }
}, 600_000);
