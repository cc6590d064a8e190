import { engine } from 'renderables/express';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/index.js';
import { EXPRESSES, serve } from './both.js';

describe.each(EXPRESSES)('the engine of renderables/express, under %s', (_, express) => {
  async function start(options = () => ({}), wrap = (inner) => inner) {
    const dir = folder({
      'views/layouts/main.handlebars': '({{{body}}})',
      'views/layouts/admin.handlebars': '[{{{body}}}]',
      'views/home.handlebars': 'x',
      'views/link.handlebars': '<a href="{{url}}">',
      'frame.handlebars': '|{{{body}}}|',
    });
    const logged = [];
    const logger = { error: ({ message }) => logged.push(/ignores (.*?)\. For/.exec(message)[1]) };
    const render = await serve(
      express(),
      wrap(engine({ logger, ...options(dir) })),
      `${dir}/views`,
    );
    return { render, dir, logged };
  }

  test.each([
    ['./admin', '[x]'],
    ['../layouts/admin.handlebars', '[x]'],
    ['DIR/views/layouts/admin', '[x]'],
    ['../../frame', '(x)'],
    ['DIR/frame.handlebars', '(x)'],
  ])('layout: %s', async (layout, expected) => {
    const { render, dir } = await start();
    expect(await render('home', { layout: layout.replace('DIR', dir) })).toBe(expected);
  });

  test.each([
    ['./admin', '[x]'],
    ['../../frame', '|x|'],
    ['DIR/frame.handlebars', '|x|'],
  ])('defaultLayout: %s', async (layout, expected) => {
    const { render } = await start((dir) => ({ defaultLayout: layout.replace('DIR', dir) }));
    expect(await render('home')).toBe(expected);
  });

  test('it works when wrapped, where data still moves no folder', async () => {
    const { render, dir } = await start(
      undefined,
      (inner) =>
        (...args) =>
          inner(...args),
    );
    expect(await render('home')).toBe('(x)');
    expect(await render('home', { settings: { views: dir } })).toBe('(x)');
  });

  test('it passes on urlSchemes', async () => {
    const { render, logged } = await start(() => ({ urlSchemes: ['geo'] }));
    expect(await render('link', { url: 'geo:1' })).toBe('(<a href="geo:1">)');
    expect(logged).toEqual([]);
  });

  test('what it ignores is logged once', async () => {
    const { render, logged } = await start((dir) => ({
      runtimeOptions: {},
      encoding: 'utf8',
      compilerOptions: { strict: false, compat: true },
      partialsDir: [{ dir, rename: String }],
    }));
    const data = { helpers: { a() {} }, partials: { a: 'text' }, layout: 'nope' };
    expect([await render('home', data), await render('home', data)]).toEqual(['(x)', '(x)']);
    expect(logged).toEqual([
      'the option `runtimeOptions`',
      'the option `compilerOptions.compat`',
      'the option `partialsDir.rename`',
      '`helpers` in the locals',
      'a `layout` that names no file in the layouts folder',
    ]);
  });
});
