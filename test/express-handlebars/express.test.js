import fs from 'fs-extra';
import Handlebars from 'handlebars';
import * as ours from 'renderables/express-handlebars';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folder } from '../support/index.js';
import { EXPRESSES, FAILS, quietHandlebars, same, serve } from './both.js';

const FILES = {
  'views/layouts/main.handlebars': '\n<main>{{{body}}}</main>\n',
  'views/layouts/admin.handlebars': '<admin>{{{body}}}</admin>',
  'views/layouts/deep/one.handlebars': '<deep>{{{body}}}</deep>',
  'views/layouts/other.html': '<other>{{{body}}}</other>',
  'views/partials/item.handlebars': '<li>\n  {{name}}\n</li>\n',
  'views/partials/nav/bar.handlebars': 'bar',
  'views/partials/.hidden.handlebars': 'hidden',
  'views/partials/broken.handlebars': '{{#if}',
  'shared/item.handlebars': 'shared item',
  'shared/frame.handlebars': '<frame>{{{body}}}</frame>',
  'elsewhere/page.handlebars': 'elsewhere {{> nav/bar}} {{@exphbs.view}}',
};

class Person {
  #first = 'Ann';
  get first() {
    return this.#first;
  }
  greet() {
    return 'hello';
  }
}
const PERSON = '{{p.first}}|{{#with p}}{{greet}}|{{first}}{{/with}}|{{lookup p "first"}}';
const bare = { defaultLayout: false };
const withOptions = (runtimeOptions) => ({ ...bare, runtimeOptions });
const compiledWith = (compilerOptions) => ({ ...bare, compilerOptions });
const compiled = (source) => Handlebars.compile(source);

/** A name, the view, the options, the data, and the page. Options and data may be functions of `at`. */
const CASES = [
  ['the defaults', '{{a}} {{> nav/bar}}', {}, { a: '<&>' }, '<main>&lt;&amp;&gt; bar</main>'],
  [
    'no escaping by context',
    '<a href="{{a}}">',
    bare,
    { a: 'javascript:1' },
    '<a href="javascript:1">',
  ],
  [
    'an indented partial',
    '<ul>\n  {{> item}}\n</ul>',
    bare,
    { name: 'a\nb' },
    '<ul>\n  <li>\n    a\n  b\n  </li></ul>',
  ],
  [
    'a block on the first line',
    '\n\n{{#if a}}\n  x\n{{/if}}\ny',
    {},
    { a: 1 },
    '<main>x\ny</main>',
  ],
  [
    'a byte-order mark and CRLF',
    '\uFEFFa\r\n{{#if a}}\r\nb\r\n{{/if}}\r\nc\r\n',
    bare,
    { a: 1 },
    'a\r\nb\r\nc',
  ],
  ['space that values bring', '{{a}}x{{a}}', {}, { a: ' ' }, '<main>x</main>'],
  ['a hidden partial', '{{> [.hidden]}}', {}, {}, FAILS],
  ['a broken partial, once reached', '{{> broken}}', {}, {}, FAILS],
  ['a view as a partial', '{{> home}}', {}, {}, FAILS],
  ['unknown options', 'x', { defaultView: 'a', layoutDir: 'b' }, {}, '<main>x</main>'],

  ['defaultLayout: a name', 'x', { defaultLayout: 'admin' }, {}, '<admin>x</admin>'],
  ['defaultLayout: an extension', 'x', { defaultLayout: 'other.html' }, {}, '<other>x</other>'],
  ['defaultLayout: a path', 'x', { defaultLayout: '../../shared/frame' }, {}, '<frame>x</frame>'],
  [
    'defaultLayout: absolute',
    'x',
    (at) => ({ defaultLayout: at('shared/frame') }),
    {},
    '<frame>x</frame>',
  ],
  ['defaultLayout: undefined', 'x', { defaultLayout: undefined }, {}, 'x'],
  ['defaultLayout: empty', 'x', { defaultLayout: '' }, {}, 'x'],
  ['defaultLayout: missing', 'x', { defaultLayout: 'nope' }, {}, FAILS],
  [
    'layoutsDir',
    'x',
    (at) => ({ layoutsDir: at('shared'), defaultLayout: 'frame' }),
    {},
    '<frame>x</frame>',
  ],
  ['layout: ./', 'x', {}, { layout: './admin' }, '<admin>x</admin>'],
  ['layout: out and back', 'x', {}, { layout: '../layouts/deep/one.handlebars' }, '<deep>x</deep>'],
  [
    'layout: absolute',
    'x',
    {},
    (at) => ({ layout: at('views/layouts/admin') }),
    '<admin>x</admin>',
  ],
  ['layout: undefined', 'x', {}, { layout: undefined }, 'x'],
  ['layout: null', 'x', {}, { layout: null }, 'x'],
  ['layout: true', 'x', {}, { layout: true }, FAILS],
  ['layout: missing', 'x', {}, { layout: 'nope' }, FAILS],
  ['body in the data', '{{body}}', {}, { body: '<b>' }, '<main>&lt;b&gt;</main>'],

  [
    'partialsDir: the last wins',
    '{{> item}} {{> nav/bar}}',
    (at) => ({ ...bare, partialsDir: [at('views/partials'), at('shared')] }),
    {},
    'shared item bar',
  ],
  [
    'partialsDir: namespace',
    '{{> s/item}}',
    (at) => ({ ...bare, partialsDir: { dir: at('shared'), namespace: 's' } }),
    {},
    'shared item',
  ],
  [
    'partialsDir: rename',
    '{{> [n:nav/bar.handlebars]}}',
    (at) => ({
      ...bare,
      partialsDir: {
        dir: at('views/partials'),
        namespace: 'n',
        rename: (path, space) => `${space}:${path}`,
      },
    }),
    {},
    'bar',
  ],
  [
    'partialsDir: templates',
    '{{> t/a}}{{> t/b}}',
    {
      ...bare,
      partialsDir: {
        namespace: 't',
        templates: { 'a.handlebars': compiled('A{{x}}'), b: 'B{{x}}' },
      },
    },
    { x: 1 },
    'A1B1',
  ],
  ['partialsDir: absent', 'x', (at) => ({ ...bare, partialsDir: at('nope') }), {}, 'x'],
  [
    'partials for one render',
    '{{> item}}{{> f}}',
    bare,
    { partials: { item: compiled('{{x}}'), f: ({ x }) => `${x}!` }, x: 1 },
    '11!',
  ],

  [
    'helpers for one render',
    '{{a}}{{b}}{{c 1}}',
    { ...bare, helpers: { a: () => 'a', b: () => 'b' } },
    { helpers: { b: () => 'B', c: (n) => n } },
    'aB1',
  ],
  [
    'functions in the data',
    '{{asset "a"}} {{formatDate 1}} {{t}}',
    bare,
    { asset: (n) => `/${n}`, formatDate: () => 'd', t: (o) => o.name },
    '/a d t',
  ],
  [
    'helpers that are no functions',
    '{{a}}{{b}}',
    { ...bare, helpers: { a: 'text', b: undefined } },
    { b: 2 },
    'text2',
  ],
  ...['json', 'eq', 'url', 'attrs', 'render', 'slot', 'component'].map((name) => [
    `no built-in ${name}`,
    `{{${name} a a}}`,
    {},
    { a: 1 },
    FAILS,
  ]),
  [
    "a helper's error keeps its status",
    '{{a}}',
    {
      helpers: {
        a: () => {
          throw Object.assign(new Error(), { status: 404 });
        },
      },
    },
    {},
    404,
  ],
  ['data', '{{@a}}{{#each l}}{{@a}}{{/each}}', bare, { data: { a: 1 }, l: [0] }, '11'],
  [
    '@exphbs',
    '{{#with @exphbs}}{{view}} {{layout}} {{encoding}} {{data.a}} {{#each helpers}}{{@key}}{{/each}} {{#if partials.item}}{{/if}}{{runtimeOptions.b}}{{/with}}',
    { helpers: { h: () => '' }, runtimeOptions: { b: 2 } },
    { data: { a: 1 } },
    '<main>home main utf8 1 h 2</main>',
  ],

  ['what is inherited is hidden', PERSON, bare, { p: new Person() }, '|||'],
  [
    'allowProtoPropertiesByDefault',
    PERSON,
    withOptions({ allowProtoPropertiesByDefault: true }),
    { p: new Person() },
    'Ann||Ann|Ann',
  ],
  [
    'allowProtoMethodsByDefault',
    PERSON,
    withOptions({ allowProtoMethodsByDefault: true }),
    { p: new Person() },
    '|hello||',
  ],
  [
    'allowedProtoProperties, for one render',
    PERSON,
    bare,
    { p: new Person(), runtimeOptions: { allowedProtoProperties: { first: true } } },
    'Ann||Ann|Ann',
  ],
  [
    'allowedProtoMethods',
    PERSON,
    withOptions({ allowProtoMethodsByDefault: true, allowedProtoMethods: { greet: false } }),
    { p: new Person() },
    '|||',
  ],
  [
    'no constructor',
    '{{p.constructor.name}}{{p.__proto__.first}}{{lookup p "constructor"}}',
    withOptions({ allowProtoMethodsByDefault: true, allowProtoPropertiesByDefault: true }),
    { p: new Person() },
    '',
  ],
  [
    'allowCallsToHelperMissing',
    '{{#blockHelperMissing true}}x{{/blockHelperMissing}}',
    withOptions({ allowCallsToHelperMissing: true }),
    {},
    'x',
  ],
  [
    'decorators',
    '{{* shout}}x',
    withOptions({
      decorators: {
        shout:
          (fn) =>
          (...a) =>
            `${fn(...a)}!`,
      },
    }),
    {},
    'x!',
  ],

  [
    'compat',
    '{{#each l}}{{name}}{{> item}}{{/each}}',
    compiledWith({ compat: true }),
    { name: 'n', l: [{}] },
    'n<li>\n  n\n</li>',
  ],
  ['strict', '{{a}}', compiledWith({ strict: true }), {}, FAILS],
  ['strict lets #each pass', '{{#each a}}{{/each}}x', compiledWith({ strict: true }), {}, 'x'],
  ['noEscape', '{{a}}', compiledWith({ noEscape: true }), { a: '<' }, '<'],
  [
    'preventIndent',
    'a\n  {{> item}}\nb',
    compiledWith({ preventIndent: true }),
    {},
    'a\n  <li>\n  \n</li>b',
  ],
  ['ignoreStandalone', 'a\n{{! c }}\nb', compiledWith({ ignoreStandalone: true }), {}, 'a\n\nb'],
  [
    'explicitPartialContext',
    '{{> item}}',
    compiledWith({ explicitPartialContext: true }),
    { name: 'n' },
    '<li>\n  \n</li>',
  ],
  [
    'knownHelpersOnly',
    '{{a 1}}',
    { ...compiledWith({ knownHelpersOnly: true }), helpers: { a: String } },
    {},
    FAILS,
  ],
  ['assumeObjects', '{{a.b}}', compiledWith({ assumeObjects: true }), {}, FAILS],
];

describe.each(EXPRESSES)('under %s, as express-handlebars', (_, express) => {
  test.each(CASES)('%s', async (_, view, config, data, expected) => {
    const files = { ...FILES, 'views/home.handlebars': view };
    const pages = await same(files, async ({ engine }, at) => {
      const given = (value) => (typeof value === 'function' ? value(at) : value);
      const options = { handlebars: quietHandlebars(), ...given(config) };
      const render = await serve(express(), engine(options), at('views'));
      const page = (cache) => render('home', { ...given(data), cache });
      return [await page(false), await page(true), await page(true)];
    });
    expect(pages).toEqual([expected, expected, expected]);
  });

  test.each(['hbs', '.hbs'])('extname %s, and encoding', async (extname) => {
    const latin = (text) => Buffer.from(text, 'latin1');
    const files = {
      'layouts/main.hbs': latin('é{{{body}}}'),
      'partials/p.hbs': latin('ü'),
      'home.hbs': latin('ß{{> p}}'),
    };
    const pages = await same(files, async ({ engine }, at) => {
      const inConfig = await serve(express(), engine({ extname, encoding: 'latin1' }), at(), 'hbs');
      const render = await serve(express(), engine({ extname }), at(), 'hbs');
      return [
        await inConfig('home'),
        await render('home', { encoding: 'latin1' }),
        await render('home'),
      ];
    });
    expect(pages).toEqual(['éßü', 'éßü', '\uFFFD\uFFFD\uFFFD']);
  });

  test('app.locals, a string for a body, and sections', async () => {
    const files = {
      'layouts/wide.handlebars': '{{{_sections.head}}}|{{body}}|{{body.length}}|{{shout body}}',
      'home.handlebars': '{{#section "head"}}<b>{{site}}</b>{{/section}}<p>',
    };
    const page = await same(files, async ({ engine }, at) => {
      function section(name, { fn }) {
        this._sections = { ...this._sections, [name]: fn(this) };
      }
      const app = express();
      const helpers = { section, shout: (text) => text.toUpperCase() };
      Object.assign(app.locals, { site: 'Site', layout: 'wide', helpers });
      return (await serve(app, engine(), at()))('home');
    });
    expect(page).toBe('<b>Site</b>|&lt;p&gt;|3|&lt;P&gt;');
  });

  test('what is registered late, on the global registry or the instance', async () => {
    const forget = () => {
      Handlebars.unregisterHelper('late');
      Handlebars.unregisterPartial('late');
    };
    onTestFinished(forget);
    const files = { 'home.handlebars': '{{late}} {{#> late}}none{{/late}}' };
    const pages = await same(files, async ({ create }, at) => {
      const hbs = create({ ...bare, helpers: {} });
      const render = await serve(express().enable('view cache'), hbs.engine, at());
      const seen = [];
      for (const step of [
        forget,
        () => Handlebars.registerHelper('late', () => 'one'),
        () => Handlebars.registerPartial('late', ' {{late}}\n.'),
        () => hbs.handlebars.registerHelper('late', () => 'two'),
        () => Handlebars.registerPartial('late', compiled('({{late}} {{> @partial-block}})')),
        () => Object.assign(hbs.helpers, { late: () => 'own' }),
      ]) {
        step();
        seen.push(await render('home', { late: 'data' }));
      }
      return seen;
    });
    expect(pages).toEqual([
      'data none',
      'one none',
      'one  one\n.',
      'two  two\n.',
      'two (two none)',
      'own (own none)',
    ]);
  });

  test('a wrapped engine, several views folders, and a view outside them', async () => {
    const files = {
      ...FILES,
      'views/home.handlebars': 'home',
      'more/b.handlebars': 'b',
      'more/layouts/main.handlebars': '[{{{body}}}]',
    };
    const pages = await same(files, async ({ engine }, at) => {
      const inner = engine();
      const wrapped = (file, data, done) => inner(file, { ...data }, done);
      const several = await serve(express(), wrapped, [at('views'), at('more')]);
      const one = await serve(express(), engine(), at('views'));
      return [
        await several('home'),
        await several('b'),
        await one(at('elsewhere/page')),
        await one('../elsewhere/page'),
      ];
    });
    const outside = '<main>elsewhere bar ../elsewhere/page</main>';
    expect(pages).toEqual(['<main>home</main>', '[b]', outside, outside]);
  });

  test.each([false, true])('files change, with the view cache %s', async (isCached) => {
    const files = {
      'layouts/main.handlebars': '{{{body}}}1',
      'partials/p.handlebars': '1',
      'home.handlebars': '{{> p}}{{#> q}}1{{/q}}',
    };
    const pages = await same(files, async ({ engine }, at) => {
      const render = await serve(express().set('view cache', isCached), engine(), at());
      const first = await render('home');
      for (const name of ['partials/p', 'partials/q'])
        fs.writeFileSync(at(`${name}.handlebars`), '2');
      fs.writeFileSync(at('layouts/main.handlebars'), '{{{body}}}2');
      return [first, await render('home')];
    });
    expect(pages).toEqual(['111', isCached ? '111' : '222']);
  });

  test("rendering after the response was sent goes to the app's error handler", async () => {
    const code = await same({ 'home.handlebars': 'x' }, async ({ engine }, at) => {
      const app = express();
      const failed = new Promise((resolve) => {
        app.get('/', (_, response) => response.end().render('home'));
        app.use((error, _request, _response, _next) => resolve(error.code));
      });
      await (await serve(app, engine(bare), at()))();
      return failed;
    });
    expect(code).toBe('ERR_HTTP_HEADERS_SENT');
  });
});

describe.each(EXPRESSES)("under %s, a request's data", (_, express) => {
  async function start(wrap = (engine) => engine) {
    const dir = folder({
      ...FILES,
      'views/home.handlebars': '{{shout "a"}} {{> nav/bar}}',
      'views/block.handlebars': '{{#> @partial-block}}default{{/@partial-block}}',
      'secret.txt': 'secret',
      'layouts/main.handlebars': 'secret',
      'views/layouts-old/main.handlebars': 'secret',
    });
    const engine = wrap(ours.engine({ helpers: { shout: (text) => `${text}!` } }));
    return [await serve(express().enable('view cache'), engine, `${dir}/views`), dir];
  }
  const page = '<main>a! bar</main>';

  test('names no layout outside the layouts folder', async () => {
    const [render, dir] = await start();
    for (const layout of [
      '../../secret.txt',
      `${dir}/secret.txt`,
      '../layouts-old/main',
      ['admin'],
    ])
      expect(await render('home', { layout })).toBe(FAILS);
  });

  test('moves no folder, brings no helper or template, and garbles no later page', async () => {
    const [render, dir] = await start();
    expect(await render('home', { settings: { views: dir } })).toBe(page);
    const strings = { helpers: { shout: 'x', if: 'x' }, partials: { 'nav/bar': '{{@root}}' } };
    expect(await render('home', strings)).toBe(page);
    const data = { 'partial-block': '{{@root}}' };
    expect(await render('block', { data })).toBe('<main>default</main>');
    await render('home', { encoding: 'hex', cache: false });
    expect(await render('home')).toBe(page);
  });

  test('moves no folder of a wrapped engine', async () => {
    const [render, dir] = await start(
      (engine) =>
        (...args) =>
          engine(...args),
    );
    const hostile = { settings: { views: dir }, helpers: { 'nav/bar': 1 } };
    expect(await render('home', { ...hostile, layout: `${dir}/layouts/main` })).toBe(FAILS);
    expect(await render('home')).toBe(page);
    expect(await render('home', hostile)).toBe(page);
  });
});
