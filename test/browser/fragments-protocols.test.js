import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { redirect, respond, serveAssets, toListener } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { folder, projectDir } from '../support/index.js';
import { listen } from '../support/servers.js';

const open = useBrowser();

const libraries = {
  htmx2: 'htmx2/dist/htmx.min.js',
  htmx4: 'htmx4/dist/htmx.min.js',
  turbo: '@hotwired/turbo/dist/turbo.es2017-umd.js',
};

const files = {
  'app.js': `window.log = [];
    document.addEventListener('saved', () => log.push('saved'));
    window.renderables?.mount('.chart', (element) => { element.dataset.drawn = typeof draw; });`,
  'chart.js': 'log.push("chart.js"); window.draw = () => {};',
};

const shared = {
  layout: `<!doctype html><html lang="nb"><head><link rel="icon" href="data:,"><title>{{@title}} - Shop</title>
    {{#slot "head"}}{{/slot}}{{@scripts}}</head><body id="top"><h1>Layout</h1><main id="main">{{@body}}</main></body></html>`,
  page: `{{#fill "head"}}<meta name="description" content="about {{n}}">{{/fill}}
    {{render Nav}}{{render List}}{{render Count}}`,
  list: '<div id="{{@id}}">{{> content}}</div>',
  content: '<b>list {{n}}</b>{{#if n}}<p class="chart">chart</p>{{/if}}',
  count: '<i id="{{@id}}">count {{n}}</i>',
  login: '{{#fill "head"}}<meta name="turbo-visit-control" content="reload">{{/fill}}Sign in',
};

const Page = (n, nav) => ({
  template: 'page',
  title: `Page ${n}`,
  data: { n },
  children: [
    { name: 'Nav', template: 'nav', data: nav },
    { name: 'List', id: 'list', template: 'list', data: { n }, scripts: n ? ['chart.js'] : [] },
    { name: 'Count', id: 'count', template: 'count', data: { n } },
  ],
});

/** Opens page 0; any other path is page 1, unless `handle` answers. */
async function visit(library, templates, { hasClient = true, nav, also, handle } = {}) {
  const engine = createEngine({
    templates: { ...shared, nav: '', ...templates },
    assets: { dirs: [folder(files), join(projectDir, 'node_modules')] },
    layout: {
      template: 'layout',
      scripts: [hasClient && 'renderables/client.js', 'app.js', libraries[library]].filter(Boolean),
    },
  });
  const assets = serveAssets(engine);
  const listener = toListener(async (request) => {
    const { pathname } = new URL(request.url);
    // Slow, so that a widget would start before it if it could.
    if (pathname.includes('chart')) await sleep(50);
    if (pathname.startsWith('/assets/')) return assets(request);
    const reply = (root, options) => respond(engine, request, root, { also, ...options });
    return handle?.(pathname, reply, request) ?? reply(Page(pathname === '/' ? 0 : 1, nav));
  });
  return open(await listen(listener));
}

const see = (page, text) => page.getByText(text).waitFor();
const logOf = (page) => page.evaluate(() => window.log);

async function expectChart(page) {
  expect(await page.getAttribute('.chart[data-drawn]', 'data-drawn')).toBe('function');
  expect(await logOf(page)).toEqual(['chart.js']);
  expect(page.errors).toEqual([]);
}

describe('Turbo', () => {
  const ADVANCE = 'data-turbo-action="advance"';
  const frame = (attributes = '') =>
    `<turbo-frame id="list" ${attributes}>{{> content}}</turbo-frame>`;
  const link = (attributes = '') =>
    `<a id="go" href="/next" data-turbo-frame="list" ${attributes}>go</a>`;
  const form = (attributes) =>
    `<form action="/next" data-turbo-frame="list"><button id="go" ${attributes}>go</button></form>`;

  async function expectNextHead(page) {
    await page.click('#go');
    await expect.poll(() => page.title()).toBe('Page 1 - Shop');
    await see(page, 'list 1');
    expect(await page.getAttribute('html', 'lang')).toBe('nb');
    expect(await page.getAttribute('meta[name=description]', 'content')).toBe('about 1');
    expect(await page.locator('h1, #list').count()).toBe(2);
  }

  test.each([
    ['the frame', { list: frame(ADVANCE), nav: link() }],
    ['a link in another node', { list: frame(), nav: link(ADVANCE) }],
    ['a button of a form in another node', { list: frame(), nav: form(ADVANCE) }],
    [
      'a link in a frame that targets it',
      {
        list: frame(),
        nav: `<turbo-frame id="nav" target="list"><a id="go" href="/next" ${ADVANCE}>go</a></turbo-frame>`,
      },
    ],
    [
      'a link in the frame that the answer no longer has',
      {
        list: frame(),
        content: `<b>list {{n}}</b>{{#unless n}}<a id="go" href="/next" ${ADVANCE}>go</a>{{/unless}}`,
      },
    ],
    [
      "a frame in the parent's template",
      {
        page: shared.page.replace(
          '{{render List}}',
          `<turbo-frame id="list" ${ADVANCE}>{{render List}}</turbo-frame>`,
        ),
        list: '{{> content}}',
        nav: link(),
      },
    ],
  ])('an action on %s keeps the head, without the client', async (_, templates) => {
    await expectNextHead(await visit('turbo', templates, { hasClient: false }));
  });

  test.each([link, form])(
    'the client tells of an action that no template names: %#',
    async (control) => {
      const nav = { attributes: { 'data-turbo-action': 'advance' } };
      const templates = { list: frame(), nav: control('{{attrs attributes}}') };
      const page = await visit('turbo', templates, { nav, also: ['count'] });
      await expectNextHead(page);
      await see(page, 'count 1');
      await expectChart(page);
    },
  );

  test("a frame without an action runs no sibling's loader", async () => {
    let loads = 0;
    const page = await visit(
      'turbo',
      { list: frame(), nav: link() },
      { nav: () => ({ n: ++loads }) },
    );
    await page.click('#go');
    await expectChart(page);
    expect([loads, await page.title()]).toEqual([1, 'Page 0 - Shop']);
  });

  test.each([true, false])(
    "an action on the layout's own link costs a frame no loader and no head (client: %s)",
    async (hasClient) => {
      let loads = 0;
      const layout = shared.layout.replace(
        '<main',
        `<a id="away" href="/away" ${ADVANCE}>away</a><main`,
      );
      const templates = { layout, list: frame(), nav: link() };
      const page = await visit('turbo', templates, { hasClient, nav: () => ({ n: ++loads }) });
      await page.click('#go');
      await see(page, 'list 1');
      expect([loads, await page.title(), new URL(page.url()).pathname]).toEqual([
        1,
        'Page 0 - Shop',
        '/',
      ]);
      await page.click('#away');
      await expect.poll(() => page.title()).toBe('Page 1 - Shop');
      expect(page.errors).toEqual([]);
    },
  );

  test('a frame that is redirected to a page with turbo-visit-control visits it', async () => {
    const handle = (path, reply, request) => {
      if (path === '/next') return redirect(request, '/login');
      if (path === '/login') return reply({ template: 'login' });
    };
    const page = await visit('turbo', { list: frame(), nav: link() }, { handle });
    await page.click('#go');
    await see(page, 'Sign in');
    expect(new URL(page.url()).pathname).toBe('/login');
  });
});

describe.each(['htmx2', 'htmx4'])('%s', (library) => {
  async function follow(attributes, options) {
    const page = await visit(
      library,
      { nav: `<a id="go" href="/next" ${attributes}>go</a>` },
      options,
    );
    await page.click('#go');
    await see(page, 'list 1');
    return page;
  }

  describe.each([true, false])('with the client: %s', (hasClient) => {
    test.each([
      ['hx-target="#list" hx-swap="outerHTML"', 'count 0'],
      ['hx-target="#main"', 'count 1'],
      ['hx-target="#main" hx-select="#main" hx-swap="outerHTML"', 'count 1'],
      ['', 'count 1'],
    ])('a boosted link with [%s] leaves one of each element', async (attributes, count) => {
      const page = await follow(`hx-boost="true" ${attributes}`, { hasClient });
      expect(await page.locator('h1, #main, #list, #count').count()).toBe(4);
      expect(await page.textContent('#count')).toBe(count);
    });
  });

  test('a boosted link can select from the whole page', async () => {
    const page = await follow(
      'hx-boost="true" hx-target="#list" hx-select="#list" hx-select-oob="#count" hx-swap="outerHTML"',
    );
    await see(page, 'count 1');
    await expectChart(page);
  });

  test.each([
    'hx-get="/next" hx-select="#list" hx-swap="outerHTML"',
    'hx-get="/next" hx-select="#list > *"',
    'hx-boost="true" hx-select="#list" hx-swap="outerHTML"',
  ])('scripts and `also` survive %s', async (attributes) => {
    const also = [{ id: 'count', template: 'count', data: { n: 7 } }];
    const page = await follow(`hx-target="#list" ${attributes}`, { also });
    await see(page, 'count 7');
    await expectChart(page);
  });

  test('`also` brings its scripts when nothing else is swapped', async () => {
    await expectChart(
      await follow('hx-get="/next" hx-target="#count" hx-swap="none"', { also: ['list'] }),
    );
  });

  test.each([
    [true, { target: '#list' }],
    [false, { target: '#list', source: '#list' }],
  ])('htmx.ajax gets the node (client: %s, %j)', async (hasClient, options) => {
    const page = await visit(library, {}, { hasClient });
    await page.evaluate(
      (given) => htmx.ajax('GET', '/next', { ...given, swap: 'outerHTML' }),
      options,
    );
    await see(page, 'list 1');
    expect(await page.locator('#count').allTextContents()).toEqual(['count 0']);
  });
});

describe.each(['htmx2', 'htmx4', 'load'])('%s', (library) => {
  const nav =
    library === 'load'
      ? `<button id="go" onclick="renderables.load('/next', 'count')">go</button>`
      : '<button id="go" hx-get="/next" hx-target="#count" hx-swap="outerHTML">go</button>';

  test.each(['no-cache', 'max-age=600'])(
    'events fire once, though the same fragment is asked for again (%s)',
    async (control) => {
      let sent = 0;
      const handle = (path, reply) =>
        path === '/next'
          ? reply(Page(0), {
              events: sent++ ? undefined : { saved: {} },
              headers: { 'Cache-Control': control },
            })
          : undefined;
      const page = await visit(library, { nav }, { handle });
      for (let round = 0; round < 3; round++) {
        const old = await page.$('#count');
        await page.click('#go');
        await page.waitForFunction(
          (element) => !element.isConnected && !document.querySelector('.htmx-request'),
          old,
        );
      }
      expect(await logOf(page)).toEqual(['saved']);
    },
  );

  test.each(library === 'load' ? [true] : [true, false])(
    'a redirect to this page with a hash reloads it (client: %s)',
    async (hasClient) => {
      let n = 0;
      const handle = (path, reply, request) =>
        path === '/next' ? redirect(request, '/#count') : reply(Page(n++));
      const page = await visit(library, { nav }, { handle, hasClient });
      for (const expected of [1, 2]) {
        await page.click('#go');
        await see(page, `list ${expected}`);
        await page.waitForLoadState();
        if (hasClient || library === 'htmx2') expect(new URL(page.url()).hash).toBe('#count');
      }
    },
  );

  test('a redirect to the hash of a new element shows it', async () => {
    let n = 0;
    const content = '<div style="height: 3000px"></div>{{#if n}}<p id="new">new</p>{{/if}}';
    const handle = (path, reply, request) =>
      path === '/next' ? redirect(request, '/#new') : reply(Page(n++));
    const page = await visit(library, { nav, content }, { handle });
    await page.click('#go');
    await see(page, 'count 1');
    await page.waitForLoadState();
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(2000);
  });
});
