import { readdirSync, readFileSync } from 'node:fs';
import { createEngine } from 'renderables';
import {
  DataTable,
  Details,
  Field,
  Form,
  formState,
  Page,
  readForm,
  withAdmin,
  wordFor,
} from 'renderables/admin';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { de } from '../../src/support/words/de.js';
import { es } from '../../src/support/words/es.js';
import { fr } from '../../src/support/words/fr.js';
import { zh } from '../../src/support/words/zh.js';
import { cellsOf, renderKit, tableOf } from '../support/tables.js';

const sourcesIn = (dir) =>
  readdirSync(dir, { recursive: true })
    .filter((name) => /\.(?:ts|hbs)$/.test(name))
    .map((name) => readFileSync(`${dir}/${name}`, 'utf8'));
const blanksIn = (text) => text.match(/\{\w+\}/g)?.sort();

test.each(Object.entries({ de, es, fr, zh }))('%s has every word, with its blanks', (_, words) => {
  const asked = /wordFor "([^"]+)"|(?:wordFor\([\w.]+,\s+|new Phrase\()'([^']+)'/g;
  const used = ['views/admin', 'src/admin', 'src/forms']
    .flatMap(sourcesIn)
    .flatMap((source) => [...source.matchAll(asked)].map((match) => match[1] ?? match[2]));
  const causes = readFileSync('src/forms/unreadable.ts', 'utf8').match(/(?<=')[A-Z][^']+\.(?=')/g);
  expect(used.length).toBeGreaterThan(25);
  expect([...used, ...causes].filter((english) => !words[english])).toEqual([]);
  for (const [english, text] of Object.entries(words))
    expect(blanksIn(text), english).toEqual(blanksIn(english));
});

test("no kit's template has a word of its own", () => {
  for (const source of sourcesIn('views/admin')) {
    const bare = source.replace(/\{\{[\s\S]*?\}\}+/g, '').replace(/^classes|btn[\w -]*/, '');
    const labels = bare.match(/(?<=(?:aria-label|placeholder|title)=")[^"]*/g) ?? [];
    expect([bare.replace(/<[^>]*>/g, ''), ...labels].join('')).not.toMatch(/[A-Za-z]/);
  }
});

test('a page is in the language of its locals, and says which', async () => {
  const engine = createEngine(withAdmin({ strict: true }));
  const content = [DataTable(tableOf(Array(1200).fill(true))), Form(formState(), { content: [] })];
  const render = (locale) => engine.render(Page({ title: 'T', content }), { locals: { locale } });
  const html = await render('de-DE');
  for (const text of ['lang="de-DE"', '1–25 von 1.200', '>Weiter<', '>Ja<', '>Speichern<'])
    expect(html).toContain(text);
  expect(await render('fi')).toMatch(/lang="en".*>Next</s);
});

test('a search finds the words that a cell shows', async () => {
  expect(await cellsOf(tableOf([true, false], { q: 'nein' }), { locale: 'de' })).toEqual(['Nein']);
  expect(await renderKit(Details({ Paid: false }), { locale: 'zh-CN' })).toContain('否');
});

test('own words come first, the more exact language first, and plurals follow it', () => {
  const rows = { one: '{count} wiersz', few: '{count} wiersze', other: '{count} wierszy' };
  const words = [
    { de: { Next: 'A', Save: 'Sichern' }, en: { Cancel: 'Back' }, pl: { '{count} rows': rows } },
    { de: { Next: 'B' }, 'de-CH': { Save: 'C' } },
  ];
  const say = (locale, ...rest) => wordFor({ locale, words }, ...rest);
  expect(['Next', 'Save', 'Cancel'].map((word) => say('de-ch', word))).toEqual([
    'B',
    'C',
    'Abbrechen',
  ]);
  expect(say('fi', 'Cancel')).toBe('Back');
  expect([1, 3, 5].map((count) => say('pl', '{count} rows', { count }))).toEqual([
    '1 wiersz',
    '3 wiersze',
    '5 wierszy',
  ]);
  expect(say('de', 'constructor')).toBe('constructor');
  expect(say('en', '{a} {b} {toString}', { a: '{b}$&', b: 1 })).toBe('{b}$& 1 {toString}');
  expect(() => wordFor({ words: { en: { A: 5 } } }, 'A')).toThrow('word for "A" must be text');
});

test('words are text, and options that replace the helpers leave the kit in English', async () => {
  const form = Form(formState(), { content: [] });
  expect(await renderKit(form, { words: { en: { Save: '<b>' } } })).toContain('&lt;b&gt;');
  const engine = createEngine({ ...withAdmin(), helpers: {} });
  expect(await engine.render(form)).toContain('>Save<');
});

test("a form's own messages follow `locale`, and not the browser's languages", async () => {
  const schema = z.object({ a: z.string(), n: z.number() });
  const errorsFor = async (options) => {
    const init = { method: 'POST', headers: { 'accept-language': 'fr' } };
    const body = new URLSearchParams('a=&n=x');
    return (await readForm(new Request('http://localhost/', { ...init, body }), schema, options))
      .form;
  };
  const form = await errorsFor({ locale: 'de', labels: { a: 'Titel' } });
  expect(form.errors).toEqual({
    a: ['Titel ist erforderlich.'],
    n: ['Geben Sie eine Zahl ein, etwa 1234,5.'],
  });
  const content = ['a', 'n'].map((name) => Field(form, { name }));
  expect(await renderKit(Form(form, { content }), { locale: 'de' })).toContain('Sie 2 Felder');
  expect((await errorsFor({})).errors.a).toEqual(['This field is required.']);
  const words = { nl: { 'This field is required.': 'Verplicht.' } };
  expect((await errorsFor({ locale: 'nl', words })).errors.a).toEqual(['Verplicht.']);
});
