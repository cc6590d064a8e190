import { createEngine, SafeString } from 'renderables';
import { afterEach, describe, expect, test } from 'vitest';
import { failure, render } from '../support/index.js';

class User {
  #name = 'Ann';
  role = 'admin';
  get name() {
    return this.#name;
  }
  get description() {
    return `${this.#name} the ${this.role}`;
  }
  remove() {
    throw new Error('a template called a method');
  }
  shout() {
    return this.#name.toUpperCase();
  }
}

describe('class instances', () => {
  test('a getter over a private field is readable, also through a partial with a hash', async () => {
    const templates = {
      card: '{{name}} {{compact}} {{> inner more=1}}',
      inner: '{{name}} {{more}}',
    };
    const source = '{{u.name}}|{{u.description}}|{{> card u compact=true}}|{{lookup u "name"}}';
    expect(await render(source, { u: new User() }, { templates })).toBe(
      'Ann|Ann the admin|Ann true Ann 1|Ann',
    );
  });

  test("as a node's data, with children, immediate and under a layout", async () => {
    const engine = createEngine({
      templates: {
        page: '{{name}} {{role}} {{Child._Render}} {{shout}}',
        child: '{{name}}',
        frame: '{{name}}:{{{body}}}',
      },
      helpers: {
        shout() {
          return this.shout();
        },
      },
    });
    const child = { name: 'Child', template: 'child', data: new User(), immediate: true };
    const root = { template: 'page', data: new User(), children: [child] };
    expect(await engine.render(root, { layout: 'frame' })).toBe('Ann:Ann admin Ann ANN');
  });

  test('inherited methods are never called', async () => {
    const source =
      '{{u.remove}}{{#with u}}{{remove}}{{#if remove}}a{{/if}}{{#remove}}b{{/remove}}{{/with}}{{> p u a=1}}';
    expect(await render(source, { u: new User() }, { templates: { p: '{{remove}}' } })).toBe('');
    expect((await failure(render('{{u.remove 1}}', { u: new User() }))).code).toBe(
      'HELPER_NOT_FOUND',
    );
  });
});

describe('built-in prototypes', () => {
  afterEach(() => {
    delete Object.prototype.polluted;
  });

  test.each([
    'constructor',
    '__proto__',
    'u.constructor.name',
    'u.__proto__.name',
    'list.constructor',
    'list.map.name',
    's.constructor',
    'fn.prototype',
    'fn.constructor',
    'fn.caller',
    'fn.call',
    'pattern.source',
    '__defineGetter__',
    '@root.constructor',
    '@constructor',
    'lookup this "constructor"',
    'lookup this "__proto__"',
    'lookup this key',
  ])('{{%s}} reaches nothing', async (path) => {
    const data = {
      u: new User(),
      list: [],
      s: 'x',
      fn: function named() {},
      pattern: /a/,
      key: ['__proto__'],
    };
    expect(await render(`{{${path}}}`, data)).toBe('');
  });

  test('a key added to Object.prototype is not data, even for a template compiled earlier', async () => {
    const engine = createEngine({
      templates: { t: '{{polluted}}{{#if o.polluted}}yes{{/if}}{{o.a}}' },
    });
    expect(await engine.renderTemplate('t', { o: { a: 1 } })).toBe('1');
    Object.prototype.polluted = 'x';
    expect(await engine.renderTemplate('t', { o: { a: 1 } })).toBe('1');
  });
});

test('lookup finds the entries of a Map', async () => {
  const key = {};
  const m = new Map([
    ['a', 'A'],
    [1, 'one'],
    ['2', 'two'],
    [key, 'K'],
    ['later', Promise.resolve()],
  ]);
  const source = ['"a"', '"1"', '2', 'key', '"size"', '"get"', '"b"'].map(
    (k) => `{{lookup m ${k}}}`,
  );
  expect(await render(source.join(), { m, key })).toBe('A,one,two,K,5,,');
  await expect(render('{{lookup m "later"}}', { m })).rejects.toThrow(/promise/);
});

test('Map and Set loop, test for emptiness and have a size', async () => {
  const data = { m: new Map(Object.entries({ a: 1, b: 2 })), s: new Set(), full: new Set(['x']) };
  expect(await render('{{#each m}}{{@key}}={{this}};{{/each}}', data)).toBe('a=1;b=2;');
  expect(
    await render('{{#if s}}yes{{else}}no{{/if}}{{#with s}}a{{else}}b{{/with}}{{^s}}c{{/s}}', data),
  ).toBe('nobc');
  expect(await render('{{m.size}} {{lookup s "size"}} {{#full}}{{this}}{{/full}}', data)).toBe(
    '2 0 x',
  );
});

test.each([
  ['{{n}}', '"n"'],
  ['{{{n}}}', '"n"'],
  ['{{#if ok}}a{{/if}}', '"ok"'],
  ['{{n.name}}', '"n"'],
  ['{{#each n}}a{{/each}}', '"n"'],
  ['{{#each list}}{{name}}{{/each}}', 'An item'],
  ['{{> p n}}', '"n"'],
  ['{{eq n 1}}', '"n"'],
  ['{{query}}', '"query"'],
  ['{{slow}}', '"slow"'],
  ['{{#slow}}a{{/slow}}', '"slow"'],
  ['{{json list}}', 'This value'],
  ['{{lambda}}', '"lambda"'],
])('a promise in %s is an error that names it', async (source, name) => {
  const n = Promise.resolve(1);
  // biome-ignore lint/suspicious/noThenProperty: a query builder looks like this
  const data = { n, ok: n, list: [n], query: { then() {} }, lambda: async () => 1 };
  const options = {
    templates: { p: '' },
    helpers: { slow: () => Promise.reject(new Error('late')) },
  };
  const error = await failure(render(source, data, options));
  expect(error).toMatchObject({ code: 'PROMISE_IN_TEMPLATE', line: 1 });
  expect(error.message).toContain(name);
  expect(error.message).toContain('`data`');
});

test('data keys that other engines obey are ordinary data', async () => {
  const data = { layout: '../../etc', settings: 's', helpers: 'h', nonce: 'n', partials: 'p' };
  expect(await render('{{layout}} {{settings}} {{helpers}} [{{@nonce}}]', data)).toBe(
    '../../etc s h []',
  );
});

test.each(['$&', "$'", '$1', '{{x}}', '{{@body}}', '\0slot\0'])(
  'the value %j prints literally',
  async (v) => {
    const engine = createEngine({
      templates: { page: '{{{v}}}{{#fill "s"}}{{{v}}}{{/fill}}', frame: '{{slot "s"}}|{{@body}}' },
    });
    expect(await engine.render({ template: 'page', data: { v }, layout: 'frame' })).toBe(
      `${v}|${v}`,
    );
  },
);

test('nothing that JSON can express is trusted or breaks a page', async () => {
  const data = JSON.parse(
    '{"a":{"toHTML":"<b>"},"b":{"toString":1},"c":{"_Render":"<b>"},"__proto__":"<i>"}',
  );
  const html = await render('{{a}} {{b}} {{c._Render}} {{__proto__}} {{d}} {{e}}', {
    ...data,
    d: Object.create(null),
    e: new SafeString('<b>'),
  });
  expect(html).toBe('[object Object] [object Object] &lt;b&gt; &lt;i&gt; [object Object] <b>');
});

test("a template's names and text never become code", async () => {
  const odd = '");throw 1;//\\ ${1} `*/';
  const source = `{{[${odd}]}}{{#each list as |out|}}{{out}}{{/each}}{{pass [${odd}]=1}}{{@[${odd}]}}${odd}{{> [${odd}]}}`;
  const options = {
    helpers: { pass: ({ hash }) => Object.keys(hash).length },
    templates: { [odd]: '!' },
  };
  expect(await render(source, { [odd]: 'a', list: ['b'] }, options)).toBe(`ab1${odd}!`);
});

test('only strings are compiled', async () => {
  const tree = { type: 'Program', body: [] };
  expect(() => createEngine({ templates: { tree } })).toThrow(
    '`templates` must be an object of strings',
  );
  expect((await failure(render('{{> (lookup . "tree")}}', { tree }))).code).toBe(
    'TEMPLATE_NOT_FOUND',
  );
});
