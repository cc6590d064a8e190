import { spawnSync } from 'node:child_process';
import fs from 'fs-extra';
import Handlebars from 'handlebars';
import { create } from 'renderables/express-handlebars';
import { expect, test } from 'vitest';
import { app } from '../support/app.js';
import { failure, folder } from '../support/index.js';
import { FAILS, orFails, same } from './both.js';

const FILES = {
  'partials/title.handlebars': ' <h1>{{shout title}}</h1> ',
  'partials/foo/bar.handlebars': 'bar {{> title}}',
  'partials/notes.txt': '',
  'layouts/main.handlebars': '({{{body}}})',
  'page.handlebars': '{{> foo/bar}} {{@extra}}',
};
const helpers = { shout: (text) => `${text}!` };
const title = { title: 'T' };

test('the properties', async () => {
  const found = await same({}, ({ create, ExpressHandlebars }) => {
    const hbs = create({ extname: 'hbs', own: 1 });
    const { engine, handlebars, _fsCache, ...rest } = hbs;
    return [rest, hbs instanceof ExpressHandlebars, handlebars.helpers === Handlebars.helpers];
  });
  expect(found).toMatchObject([{ extname: '.hbs', defaultLayout: 'main', own: 1 }, true, true]);
});

test('getPartials, getTemplates and getTemplate give functions that Handlebars can run', async () => {
  const found = await same(FILES, async ({ create }, at) => {
    const hbs = create({ partialsDir: at('partials') });
    const partials = await hbs.getPartials();
    const page = await hbs.getTemplate(at('page.handlebars'));
    return [
      Object.keys(partials),
      Object.keys(await hbs.getTemplates(at('partials'))),
      await create().getPartials(),
      page(title, { helpers, partials, data: { extra: 1 } }),
      Handlebars.compile('{{#each l}}\n  {{> foo/bar}}\n{{/each}}')(
        { l: [title] },
        { helpers, partials },
      ),
      await orFails(hbs.getTemplate(at('nope'))),
      Object.keys(hbs.compiled).length,
    ];
  });
  expect(found).toEqual([
    ['title', 'foo/bar'],
    ['title.handlebars', 'foo/bar.handlebars'],
    {},
    'bar <h1>T!</h1> 1',
    '  bar <h1>T!</h1>',
    FAILS,
    3,
  ]);
});

test('of the files that get one name, the same one wins; links are followed', async () => {
  const names = ['a/x', 'b/x', 'b/y', 'y', 'b/c/z', 'a/z', 'node_modules/n'];
  const files = Object.fromEntries(names.map((name) => [`p/${name}.handlebars`, name]));
  const found = await same({ ...files, 'q/l.handlebars': 'linked' }, async ({ create }, at) => {
    fs.symlinkSync(at('q'), at('p/link'), 'junction');
    const rename = (path) => path.split('/').at(-1)[0];
    const partials = await create({ partialsDir: { dir: at('p'), rename } }).getPartials();
    return Object.fromEntries(Object.entries(partials).map(([name, run]) => [name, run()]));
  });
  expect(found).toMatchObject({ l: 'linked', n: 'node_modules/n', y: 'b/y' });
});

test('precompiled templates are code for the browser', async () => {
  const [code] = await same(FILES, async ({ create }, at) => {
    const hbs = create({ partialsDir: at('partials') });
    const options = { precompiled: true, cache: true };
    return [
      await hbs.getTemplate(at('partials/title.handlebars'), options),
      await hbs.getPartials(options),
      await hbs.getTemplates(at('layouts'), options),
      Object.keys(hbs.precompiled).length,
      hbs.compiled,
    ];
  });
  const template = Handlebars.template(new Function(`return ${code}`)());
  expect(template(title, { helpers })).toBe('<h1>T!</h1>');
});

test('render, and renderView with a promise or a callback', async () => {
  const found = await same(FILES, async ({ create }, at) => {
    const hbs = create({ partialsDir: at('partials'), layoutsDir: at('layouts'), helpers });
    const page = at('page.handlebars');
    const called = (...args) =>
      new Promise((resolve) => hbs.renderView(...args, (...got) => resolve(got)));
    return [
      await hbs.render(page, title, { data: { extra: 1 }, helpers: { shout: () => 'S' } }),
      await hbs.render(page, {}, { partials: { 'foo/bar': 'text' } }),
      await orFails(hbs.render(page, {}, { partials: {} })),
      await hbs.renderView(page, title),
      await hbs.renderView(page),
      await called(page, { ...title, layout: false }),
      await called(page),
      (await called(at('nope')))[0].code,
      await hbs.renderView(page, {}, () => {}),
      await create({ helpers }).engine(page, { ...title, settings: { views: at() } }),
      await create().renderView(at('layouts/main.handlebars'), { layout: at('layouts/main') }),
    ];
  });
  const [whole, untitled] = ['(bar <h1>T!</h1>)', '(bar <h1>undefined!</h1>)'];
  expect(found).toEqual([
    'bar <h1>S</h1> 1',
    'text',
    FAILS,
    whole,
    untitled,
    [null, 'bar <h1>T!</h1>'],
    [null, untitled],
    'ENOENT',
    null,
    whole,
    '(())',
  ]);
});

test.each([
  ['all', () => undefined],
  ['a path', (at) => at('partials')],
  ['a list', (at) => [at('partials'), at('page.handlebars')]],
  ['a filter', () => (path) => path.endsWith('page.handlebars')],
])('resetCache of %s', async (_, chosen) => {
  const found = await same(FILES, async ({ create }, at) => {
    const hbs = create({ partialsDir: at('partials'), helpers });
    const look = async () => [
      await hbs.render(at('page.handlebars'), title, { cache: true }),
      Object.keys(await hbs.getPartials({ cache: true })).sort(),
    ];
    const seen = [await look()];
    for (const name of ['page', 'partials/new']) fs.writeFileSync(at(`${name}.handlebars`), 'new');
    seen.push(await look());
    hbs.resetCache(chosen(at));
    seen.push(await look());
    hbs.compiled = {};
    return [...seen, await look()];
  });
  expect(found[1]).toEqual(found[0]);
  expect(found[3]).not.toEqual(found[0]);
});

test('the hooks, which may wait', async () => {
  const found = await same(FILES, async ({ ExpressHandlebars }, at) => {
    class Custom extends ExpressHandlebars {
      async _compileTemplate(source, options) {
        if (source.includes('body')) return this.handlebars.compile(`[${source}]`, options);
        return super._compileTemplate(source.replace('h1', 'h2'), options);
      }
      _precompileTemplate = async (source) => source.length;
      async _renderTemplate(template, context, options) {
        return super._renderTemplate(template, { ...context, title: 'H' }, options).toLowerCase();
      }
    }
    const hbs = new Custom({ helpers });
    const page = at('page.handlebars');
    return [
      await hbs.engine(page, { settings: { views: at() } }),
      await hbs.getTemplate(page, { precompiled: true }),
    ];
  });
  expect(found).toEqual(['[(bar <h2>h!</h1>)]', 24]);
});

test('promises of partials are awaited, as its README says', async () => {
  const dir = folder({ ...FILES, 'both.handlebars': '{{> s/title}}{{> late}}' });
  const templates = create().getTemplates(`${dir}/partials`);
  const hbs = create({ helpers, defaultLayout: false, partialsDir: { templates, namespace: 's' } });
  const partials = Promise.resolve({ late: () => 'late' });
  expect(await hbs.renderView(`${dir}/both.handlebars`, { ...title, partials })).toBe(
    '<h1>T!</h1>late',
  );
});

test.each([
  [{ escaping: 'context' }, '`escaping` must be'],
  [{ urlSchemes: ['javascript'] }, '`urlSchemes` must be'],
  [{ extname: undefined }, '`extname` must be'],
  [{ encoding: 'cp1252' }, '`encoding` must be'],
  [{ handlebars: {} }, '`handlebars` must be'],
  [{ partialsDir: ['a', {}] }, '`partialsDir` takes'],
  [{ escaping: 'contextual', compilerOptions: { compat: true } }, '`compilerOptions.compat` needs'],
  [{ escaping: 'contextual', handlebars: { compile() {} } }, 'old or altered'],
  [{ layoutsDir: ['a', 'b'] }, '`layoutsDir` must be one folder'],
])('%j is refused at start-up', (config, reason) => {
  expect(() => create(config)).toThrow(reason);
});

test.each([
  ['\n\n  {{nope 1}}', 'HELPER_NOT_FOUND', 3, 3],
  ['\r\n<p>\r\n {{> nope}}', 'TEMPLATE_NOT_FOUND', 3, 2],
  ['\n<p>{{#if a}}', 'SYNTAX', 2, 4],
])('the error of %j names its place in the file', async (source, code, line, column) => {
  const file = `${folder({ 'a.hbs': source })}/a.hbs`;
  expect(await failure(create().render(file))).toMatchObject({ code, file, line, column });
});

const NAME = "'renderables/express-handlebars'";
test.each([
  ['commonjs', `const made = require(${NAME})();`],
  ['commonjs', `const made = require(${NAME}).engine();`],
  ['commonjs', `const { create } = require(${NAME}); const made = create().engine;`],
  ['commonjs', `const made = new (require(${NAME}).ExpressHandlebars)().engine;`],
  ['module', `import exphbs from ${NAME}; const made = exphbs();`],
  ['module', `import exphbs from ${NAME}; const made = exphbs.create().engine;`],
  ['module', `import * as exphbs from ${NAME}; const made = exphbs.engine();`],
])('as %s: %s', (type, code) => {
  const cwd = app({ 'layouts/main.handlebars': '({{{body}}})', 'a.handlebars': '{{a}}' });
  const script = `${code} made('a.handlebars', { a: 1, settings: { views: '.' } }).then(console.log)`;
  const { stdout } = spawnSync(process.execPath, [`--input-type=${type}`, '-e', script], {
    cwd,
    encoding: 'utf8',
  });
  expect(stdout).toBe('(1)\n');
});
