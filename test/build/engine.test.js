import fc from 'fast-check';
import { createEngine as createUnbuilt } from 'renderables';
import { respond } from 'renderables/http';
import { createEngine } from 'renderables/runtime';
import { afterEach, expect, test, vi } from 'vitest';
import { builtEngine, compiledViews } from '../support/built.js';
import { failure, fuzz } from '../support/index.js';
import { outcome } from '../support/reference.js';

const helpers = { shout: (text) => `${text}!` };
const templates = { home: '{{shout a}}' };
const compiled = compiledViews({ templates, helpers });

afterEach(() => {
  delete Object.prototype.polluted;
  vi.unstubAllGlobals();
});

test.each([
  [{ compiled: { ...compiled, version: '0.0.1' } }, 'was made by renderables 0.0.1'],
  [{ helpers: {} }, 'with the helper "shout", which the engine lacks'],
  [{ helpers: { ...helpers, a() {} } }, 'without the helper "a"'],
  [{ strict: true }, '`strict: false`, and the engine is given true'],
  [{ escaping: 'html' }, '`escaping: contextual`'],
  [{ maxDepth: 9 }, '`maxDepth: 256`'],
  [{ assets: { dirs: 'public' } }, 'without `assets`'],
  [{ templates: { home: 'changed' } }, 'the template "home"'],
  [{ templates: { added: '' } }, 'the template "added"'],
])('a build that does not match is refused at start-up (%#)', (changes, words) => {
  const create = () => createEngine({ compiled, helpers, ...changes });
  expect(create).toThrow(words);
  expect(create).toThrow('Run `renderables build` again');
});

test('what is not a build is refused, and so is a build given to the other engine', () => {
  for (const options of [undefined, {}, { compiled: { default: compiled } }])
    expect(() => createEngine(options)).toThrow('the default export of the module');
  expect(() => createUnbuilt({ compiled })).toThrow("from 'renderables/runtime'");
});

test("options that are left out are the build's", async () => {
  const options = { templates: { t: '<a href="{{a}}">' }, strict: true, escaping: 'html' };
  const engine = createEngine({ compiled: compiledViews(options) });
  expect(await engine.renderTemplate('t', { a: 'javascript:x' })).toBe('<a href="javascript:x">');
  expect((await failure(engine.renderTemplate('t', {}))).code).toBe('MISSING_KEY');
});

test('a template that it lacks is an error that says to build again', async () => {
  const engine = createEngine({ compiled, helpers });
  expect(await failure(engine.renderTemplate('hom'))).toMatchObject({
    code: 'TEMPLATE_NOT_FOUND',
    reason: expect.stringMatching(/Did you mean "home"\?.*`renderables build` again/),
  });
  expect(['home', 'hom', '../home', '__proto__'].map(engine.hasTemplate)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('past one round of `render` outside text, it fails rather than use code for another place', async () => {
  const options = { templates: { box: '<svg>{{render Inner}}</svg>', leaf: '{{a}}' } };
  const Box = (depth) =>
    depth > 0
      ? { name: 'Inner', template: 'box', children: [Box(depth - 1)] }
      : { name: 'Inner', template: 'leaf', data: { a: 1 } };
  expect(await builtEngine(options).render(Box(1))).toBe('<svg>1</svg>');
  expect(await failure(builtEngine(options).render(Box(2)))).toMatchObject({
    code: 'UNKNOWN_PLACE',
    reason: expect.stringMatching(/no code for "leaf".*`build.nested`.*`renderables build` again/),
  });
  expect(await builtEngine(options, ['box', 'leaf']).render(Box(5))).toBe(
    await createUnbuilt(options).render(Box(5)),
  );
});

test('a key added to Object.prototype is not data', async () => {
  const engine = builtEngine({
    templates: { t: '{{polluted}}{{#if o.polluted}}yes{{/if}}{{own.polluted}}' },
  });
  const data = { o: {}, own: { polluted: 1 } };
  expect(await engine.renderTemplate('t', data)).toBe('1');
  Object.prototype.polluted = 'x';
  expect(await engine.renderTemplate('t', data)).toBe('1');
});

test("built and unbuilt engines share cache entries, also without Node's hash", async () => {
  const options = { templates, helpers, cacheStore: new Map() };
  const Cached = (a) => ({ template: 'home', data: { a }, cache: { key: 'é', ttl: 60_000 } });
  expect(await createUnbuilt(options).render(Cached('first'))).toBe('first!');
  const engine = builtEngine(options);
  vi.stubGlobal('process', Object.create(process, { getBuiltinModule: { value: undefined } }));
  expect(await engine.render(Cached('second'))).toBe('first!');
});

test('a Turbo frame whose action is in another template gets the page', async () => {
  const options = {
    layout: 'page',
    templates: {
      page: '<title>t</title><a data-turbo-frame="f" data-turbo-action="advance"></a>{{@body}}',
      frame: '<turbo-frame id="f"></turbo-frame>',
    },
  };
  const request = new Request('http://localhost/', { headers: { 'turbo-frame': 'f' } });
  const response = await respond(builtEngine(options), request, { id: 'f', template: 'frame' });
  expect(await response.text()).toContain('<title>');
});

test('preload compiles blocks too, for the places where they land', async () => {
  const seen = [];
  const engine = createUnbuilt({
    templates: {
      page: '{{#> link}}{{a}}{{/link}}{{#fill "to"}}{{a}}{{/fill}}{{#*inline "i"}}{{a}}{{/inline}}{{> i}}',
      link: '<a href="{{> @partial-block}}"></a>',
      frame: '<a href="{{slot "to"}}">{{@body}}</a>',
    },
  });
  await engine.preload();
  vi.stubGlobal(
    'Function',
    new Proxy(Function, { construct: (made, [text]) => seen.push(text) && made(text) }),
  );
  await engine.render({ template: 'page', data: { a: 'x' }, layout: 'frame' });
  expect(seen).toEqual([]);
  await createUnbuilt({ templates: { t: '' } }).renderTemplate('t');
  expect(seen).toHaveLength(1);
});

test('preload rejects a broken partial block', async () => {
  const engine = createUnbuilt({
    templates: { a: '{{#> b}}{{#if}}{{/if}}{{/b}}', b: '{{> @partial-block}}' },
  });
  expect(await failure(engine.preload())).toMatchObject({ code: 'SYNTAX', file: 'a', column: 9 });
});

const PLACES = [
  '%',
  '%',
  '%',
  '<a href="%"></a>',
  '<p title=%>',
  '<script>f(%)</script>',
  '<svg>%</svg>',
];

/** A template that hands blocks around, and calls only the partials that come after it. */
function bodies(partials) {
  const name = fc.constantFrom('absent', 'own', ...partials, ...partials);
  const filled = (pattern, ...parts) =>
    fc.tuple(...parts).map((values) => pattern.replace(/\$(\d)/g, (_, index) => values[index]));
  return fc.letrec((tie) => ({
    body: fc
      .array(fc.tuple(fc.constantFrom(...PLACES), tie('statement')), { minLength: 1, maxLength: 2 })
      .map((parts) => parts.map(([place, statement]) => place.replace('%', statement)).join('')),
    statement: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(
        '{{v}}',
        '{{slot "s"}}',
        '{{#if @partial-block}}{{> @partial-block}}{{/if}}',
        '{{> last}}',
      ),
      filled('{{#> $0}}$1{{/$0}}', name, tie('body')),
      filled('{{#*inline "own"}}$0{{/inline}}', fc.constantFrom('{{v}}', '<a href="{{v}}"></a>')),
      filled('{{#fill "s"}}$0{{/fill}}', fc.constantFrom('{{v}}', '{{> last}}')),
    ),
  })).body;
}

test('a build has the code for wherever partials, blocks and fills are called by name', async () => {
  let rendered = 0;
  const all = fc.record({
    main: bodies(['a', 'b']),
    a: bodies(['b']),
    b: bodies([]),
    last: fc.constant('{{v}}'),
  });
  const property = fc.asyncProperty(all, async (sources) => {
    const run = (create) =>
      outcome(() => create({ templates: { ...sources } }).renderTemplate('main', { v: 'a:"<' }));
    const unbuilt = await run(createUnbuilt);
    const isSound =
      (await outcome(() => createUnbuilt({ templates: { ...sources } }).preload())).error ===
      undefined;
    fc.pre(isSound);
    const built = await run(builtEngine);
    expect([built.html, built.error?.message]).toEqual([unbuilt.html, unbuilt.error?.message]);
    if (built.html) rendered++;
  });
  await fc.assert(property, fuzz(60));
  expect(rendered).toBeGreaterThan(30);
}, 3_600_000);
