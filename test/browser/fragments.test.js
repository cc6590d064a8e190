import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { redirect, respond, serveAssets, toListener } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { folder, projectDir } from '../support/index.js';
import { listen } from '../support/servers.js';

const open = useBrowser();

const files = {
  'app.js': `window.log = [];
    document.addEventListener('saved', (event) => log.push(event.detail.text));
    document.addEventListener('click', (event) => {
      const { load } = event.target.dataset;
      if (load) event.preventDefault();
      if (load) renderables.load(event.target.href, load);
    });`,
  'library.js':
    'log.push("library"); window.draw = (element) => { element.dataset.drawn = 1; log.push("draw"); };',
  'plugin.js':
    'log.push("plugin"); renderables.mount(".chart", (element) => { draw(element); return () => log.push("stop"); });',
  'chart.css': '.chart { color: rgb(1, 2, 3) }',
};

const templates = {
  layout: `<!doctype html><html><head><link rel="icon" href="data:,">
    <meta name="htmx-config" content='{"includeIndicatorStyles":false,"includeIndicatorCSS":false,"historyCacheSize":0}'>
    <meta name="csp-nonce" content="{{@nonce}}">{{@styles}}{{#if @locals.inHead}}{{@scripts}}{{/if}}</head>
    <body><h1>Layout</h1>{{@body}}{{#unless @locals.inHead}}{{@scripts}}{{/unless}}</body></html>`,
  page: '{{> link}}{{render Panel}}<table><tbody>{{render Row}}</tbody></table><ul id="list">{{render List}}</ul>',
  panel: '<{{tag}} id="{{@id}}">{{#render Chart}}empty{{/render}}</{{tag}}>',
  chart: '<p class="chart">{{n}}</p>',
  row: '<tr id="{{@id}}"><td>{{n}}</td></tr>',
  item: '<li>{{n}}</li>',
  text: '{{n}}',
  box: '<div>{{n}}{{render _Array}}</div>',
  table: '<table>{{render _Array}}</table>',
  svg: '<svg>{{render _Array}}</svg>',
  shape: '<clipPath></clipPath>',
  form: '<form id="{{@id}}"><input name="id" value="{{n}}"></form>',
};

const htmxLink =
  '<a id="go" hx-get="{{href}}" hx-target="#{{target}}" hx-swap="outerHTML" hx-push-url="{{push}}" href="{{href}}">go</a><a id="boost" hx-boost="true" href="{{href}}">b</a>';
const clients = {
  htmx2: { script: 'htmx2/dist/htmx.min.js', link: htmxLink },
  htmx4: { script: 'htmx4/dist/htmx.min.js', link: htmxLink },
  turbo: {
    script: '@hotwired/turbo/dist/turbo.es2017-umd.js',
    link: '<a id="go" data-turbo-frame="panel" href="{{href}}">go</a>',
  },
  load: { link: '<a id="go" data-load="{{target}}" href="{{href}}">go</a>' },
};

async function serve(client, handle) {
  const { script, link } = clients[client];
  const engine = createEngine({
    logger: { error() {} },
    templates: { ...templates, link },
    assets: { dirs: [folder(files), join(projectDir, 'node_modules')] },
    layout: {
      template: 'layout',
      scripts: ['renderables/client.js', 'app.js', script].filter(Boolean),
    },
    locals: { inHead: client === 'turbo' },
  });
  const assets = serveAssets(engine);
  return listen(
    toListener(async (request) => {
      // The library is slow, so that the plugin would overtake it if it could.
      if (request.url.includes('library')) await sleep(80);
      if (request.url.includes('/assets/')) return assets(request);
      const nonce = randomBytes(16).toString('base64');
      const headers = {
        'Content-Security-Policy': `default-src 'self' data:; script-src 'nonce-${nonce}'; style-src 'self' 'nonce-${nonce}'`,
      };
      const reply = (root, options) =>
        respond(engine, request, root, { nonce, headers, ...options });
      return handle(new URL(request.url), reply, request);
    }),
  );
}

const Chart = (n, more) => ({
  name: 'Chart',
  template: 'chart',
  data: { n },
  scripts: ['library.js', 'plugin.js'],
  styles: ['chart.css'],
  ...more,
});

const Page = (client, n, link) => ({
  template: 'page',
  data: { href: '/next', target: 'panel', push: false, ...link },
  children: [
    {
      name: 'Panel',
      id: 'panel',
      template: 'panel',
      data: { tag: client === 'turbo' ? 'turbo-frame' : 'div' },
      children: [n > 0 && Chart(n)],
    },
    { name: 'Row', id: 'row', template: 'row', data: { n } },
    { name: 'List', id: 'list', template: 'item', data: { n } },
  ],
});

const logOf = (page) => page.evaluate(() => window.log);

describe.each(Object.keys(clients))('%s', (client) => {
  test('a chart arrives three times: its library loads once, before its plugin, and each is drawn once', async () => {
    let n = 0;
    const page = await open(await serve(client, (_, reply) => reply(Page(client, n++))));
    for (const expected of [1, 2, 3]) {
      await page.click('#go');
      await page.locator('.chart[data-drawn]', { hasText: `${expected}` }).waitFor();
    }
    expect(await logOf(page)).toEqual([
      'library',
      'plugin',
      'draw',
      'stop',
      'draw',
      'stop',
      'draw',
    ]);
    expect(
      await page.locator('.chart').evaluate((element) => getComputedStyle(element).color),
    ).toBe('rgb(1, 2, 3)');
    expect(await page.locator('#panel, link[href*=chart], [data-renderables]').count()).toBe(2);
    expect(page.errors).toEqual([]);
  });

  test('a row out of band is still a row, and other content goes inside its element', async () => {
    let n = 0;
    const page = await open(
      await serve(client, (_, reply) => reply(Page(client, n++), { also: ['row', 'list'] })),
    );
    await page.click('#go');
    await page.locator('tbody > tr#row > td', { hasText: '1' }).waitFor();
    await page.locator('ul#list > li', { hasText: '1' }).waitFor();
    await page.locator('#panel > .chart[data-drawn]').waitFor();
    expect(await page.locator('tr, li, template').count()).toBe(2);
    expect(page.errors).toEqual([]);
  });

  test('Back shows the whole page after a fragment came from its own URL', async () => {
    const url = await serve(client, ({ pathname }, reply, request) =>
      pathname === '/away'
        ? new Response('away')
        : reply(
            Page(client, request.headers.get('sec-fetch-dest') === 'document' ? 0 : 1, {
              href: '/',
            }),
            { headers: { 'Cache-Control': 'max-age=600' } },
          ),
    );
    const page = await open(url);
    await page.click('#go');
    await page.locator('.chart').waitFor();
    await page.goto(`${url}/away`);
    await page.goBack();
    expect(await page.textContent('h1')).toBe('Layout');
  });

  if (client === 'turbo') return;

  test('a row as the fragment is still a row, and an event with non-ASCII text arrives intact', async () => {
    let n = 0;
    const events = { saved: { text: 'Zoë 保存 😀' } };
    const page = await open(
      await serve(client, (_, reply) => reply(Page(client, n++, { target: 'row' }), { events })),
    );
    await page.click('#go');
    await page.locator('tbody > tr#row > td', { hasText: '1' }).waitFor();
    await expect.poll(() => logOf(page)).toEqual([events.saved.text]);
    expect(page.errors).toEqual([]);
  });

  test('a redirect makes the browser navigate', async () => {
    const url = await serve(client, ({ pathname }, reply, request) => {
      if (pathname === '/next') return redirect(request, '/login');
      return reply(
        pathname === '/' ? Page(client, 0) : { template: 'text', data: { n: 'Sign in' } },
      );
    });
    const page = await open(url);
    await page.click('#go');
    await page.waitForURL('**/login');
    expect(await page.locator('#panel').count()).toBe(0);
  });

  if (client === 'load') return;

  test("a boosted link loads the next page's scripts, and none twice", async () => {
    const page = await open(
      await serve(client, ({ pathname }, reply) => reply(Page(client, pathname === '/' ? 0 : 1))),
    );
    await page.click('#boost');
    await page.locator('.chart[data-drawn]').waitFor();
    expect(await logOf(page)).toEqual(['library', 'plugin', 'draw']);
    expect(page.errors).toEqual([]);
  });

  test("htmx's own history restores the whole page", async () => {
    const page = await open(
      await serve(client, ({ pathname }, reply) =>
        reply(Page(client, pathname === '/' ? 0 : 1, { push: true })),
      ),
    );
    await page.click('#go');
    await page.waitForURL('**/next');
    await page.locator('.chart[data-drawn]').waitFor();
    await page.goBack();
    await page.locator('#panel', { hasText: 'empty' }).waitFor();
    expect(await page.locator('h1').count()).toBe(1);
    expect(page.errors).toEqual([]);
  });
});

test('load replaces a form that has a field named id', async () => {
  let n = 0;
  const page = await open(
    await serve('load', (_, reply) => reply({ id: 'f', template: 'form', data: { n: n++ } })),
  );
  await page.evaluate(() => renderables.load('/', 'f').then(() => {}));
  expect([await page.locator('form').count(), await page.inputValue('input')]).toEqual([1, '1']);
});

describe('streaming', () => {
  const text = (n) => ({ template: 'text', data: { n } });
  const box = (n, ms, children, more) => ({
    template: 'box',
    aggregate: 'array',
    data: ms ? () => sleep(ms, { n }) : { n },
    children,
    ...more,
  });
  const late = { placeholder: text('waiting') };
  const row = (n, ms) => ({
    template: 'row',
    data: () => sleep(ms, { n }),
    placeholder: { template: 'row', data: { n: 'waiting' } },
  });
  const sorry = { fallback: text('sorry') };

  test('the final DOM equals the buffered render', async () => {
    const root = box('root', 0, [
      box('parent', 100, [box('child', 5, [], late)], late),
      box('held', 0, [box('quick', 5, [], late), box('slow', 100, [])], late),
      { template: 'table', aggregate: 'array', children: [row(1, 60), row(2, 5)] },
      {
        template: 'svg',
        aggregate: 'array',
        children: [{ template: 'shape', data: () => sleep(5, {}), placeholder: text('') }],
      },
      box('fine', 0, [box('a', 5, [], late)], sorry),
      box(
        'broken',
        0,
        [
          box('b', 5, [], late),
          box('', 0, [], { ...late, data: () => sleep(30).then(() => JSON.parse('{')) }),
        ],
        sorry,
      ),
      Chart(1, { ...late, data: () => sleep(20, { n: 1 }) }),
    ]);
    const url = await serve('load', ({ search }, reply) =>
      reply(root, { stream: search !== '', locals: { inHead: true } }),
    );
    const bodies = [];
    for (const query of ['', '?stream']) {
      const page = await open(`${url}/${query}`);
      await page.locator('.chart[data-drawn]').waitFor();
      bodies.push(await page.innerHTML('body'));
      expect(await logOf(page)).toEqual(['library', 'plugin', 'draw']);
      expect(page.errors).toEqual([]);
    }
    expect(bodies[0]).toContain('sorry');
    expect(bodies[1]).toBe(bodies[0]);
  });

  test('finished parts show and start while others are still awaited', async () => {
    let release;
    const held = new Promise((resolve) => {
      release = resolve;
    });
    const root = box('root', 0, [
      Chart(1, { ...late, data: () => sleep(20, { n: 1 }) }),
      box('', 0, [], { ...late, data: () => held }),
    ]);
    const page = await open();
    await page.goto(await serve('load', (_, reply) => reply(root, { stream: true })), {
      waitUntil: 'commit',
    });
    await page.locator('.chart[data-drawn]').waitFor();
    expect(await page.textContent('body')).toContain('waiting');
    release({ n: 'last' });
    await page.getByText('last').waitFor();
    expect(page.errors).toEqual([]);
  });

  test('it needs no set-up: no assets, and no client in the page', async () => {
    const engine = createEngine({ templates });
    const root = box('root', 0, [box('late', 20, [], late)]);
    const page = await open(
      await listen(toListener((request) => respond(engine, request, root, { stream: true }))),
    );
    expect(await page.innerHTML('body')).toBe(await engine.render(root));
  });
});
