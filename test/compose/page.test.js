import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine } from 'renderables';
import { describe, expect, test } from 'vitest';
import { failure, folder, writeFiles } from '../support/index.js';

const templates = {
  page: 'page',
  list: '{{render _Array}}',
  inner: 'inner({{@body}})',
  outer: 'outer({{{body}}} {{name}})',
  head: '{{@title}}|{{#each @breadcrumbs}}{{text}},{{/each}}|{{@styles}}|{{@scripts}}',
  slots: '{{#slot "side"}}default{{/slot}}|{{@body}}',
  fill: '{{#fill "side"}}<i>{{v}}</i>{{/fill}}',
};

describe('layouts', () => {
  const engine = createEngine({ templates, layout: 'inner' });
  const root = { template: 'page', data: { name: 'N', body: 'not the page' } };

  test("the render's comes before the root's, and that before the engine's", async () => {
    expect(await engine.render(root)).toBe('inner(page)');
    expect(await engine.render({ ...root, layout: 'outer' })).toBe('outer(page N)');
    expect(await engine.render({ ...root, layout: 'outer' }, { layout: false })).toBe('page');
    expect(await engine.render(root, { layout: ['inner', 'outer'] })).toBe('outer(inner(page) N)');
  });

  test('renderPartial has none, and renderTemplate only if asked', async () => {
    expect(await engine.renderPartial({ ...root, layout: 'outer' })).toBe('page');
    expect(await engine.renderTemplate('page')).toBe('page');
    expect(await engine.renderTemplate('page', { name: 'M' }, { layout: 'outer' })).toBe(
      'outer(page M)',
    );
  });

  test("a Renderable layout's assets come first, and its title last", async () => {
    const layout = {
      template: 'head',
      title: 'Site',
      breadcrumbs: [{ text: 'Home' }],
      scripts: ['lib.js'],
      styles: ['a.css'],
    };
    const scripts = [{ src: 'b.js?x="', type: 'module', defer: true, async: false }, 'lib.js'];
    const html = await engine.render(
      { ...root, title: 'T', breadcrumbs: [{ text: 'Here' }], scripts },
      { layout, nonce: 'n0=' },
    );
    expect(html).toBe(
      'T|Home,Here,|<link rel="stylesheet" href="a.css" nonce="n0=">|' +
        '<script src="lib.js" nonce="n0="></script>\n<script src="b.js?x=&quot;" type="module" defer nonce="n0="></script>',
    );
    expect(await engine.render(root, { layout })).toMatch(/^Site\|/);
  });
});

describe('slots', () => {
  const engine = createEngine({
    layout: 'slots',
    templates: {
      ...templates,
      loop: '{{#each list as |item|}}{{#fill "side"}}{{@index}}{{item}}{{../v}} {{/fill}}{{/each}}',
      late: '{{slot "side"}}|{{render Nav}}{{#if (slot "none")}}?{{/if}}',
      card: '[{{#slot "side"}}bare{{/slot}}{{render C}}]',
    },
  });

  test('the default shows when nothing fills it', async () => {
    expect(await engine.render({ template: 'page' })).toBe('default|page');
  });

  test('fills append in tree order, whatever the timing', async () => {
    const children = [20, 0, 10, 5].map((delay, v) => ({
      template: 'fill',
      immediate: v !== 2,
      data: () => sleep(delay, { v }),
    }));
    expect(await engine.render({ template: 'list', aggregate: 'array', children })).toBe(
      '<i>0</i><i>1</i><i>2</i><i>3</i>|',
    );
  });

  test('a fill sees its loop', async () => {
    expect(
      await engine.renderTemplate('loop', { list: ['a', 'b'], v: '!' }, { layout: 'slots' }),
    ).toBe('0a! 1b! |');
  });

  test("a layout's own child can fill a slot above it", async () => {
    const layout = {
      template: 'late',
      children: [{ name: 'Nav', template: 'fill', data: { v: 'nav' } }],
    };
    expect(await engine.render({ template: 'fill', data: { v: 'page' } }, { layout })).toBe(
      '<i>page</i><i>nav</i>|',
    );
  });

  test("outside a layout, a slot takes only its own subtree's fills", async () => {
    const card = (children) => ({ template: 'card', children });
    const children = [card([{ name: 'C', template: 'fill', data: { v: 1 } }]), card([])];
    expect(await engine.renderPartial({ template: 'list', aggregate: 'array', children })).toBe(
      '[<i>1</i>][bare]',
    );
  });
});

describe('assets', () => {
  const scriptsOf = async (engine, scripts) =>
    (await engine.compose({ scripts })).scripts.map(({ src }) => src);

  test('relative names get a hash of their content, and other URLs stay', async () => {
    const dir = folder({ 'app.js': '1', 'a b/c.min.js': '2' });
    const engine = createEngine({ dev: true, assets: { dirs: [dir], url: '/static/' } });
    const names = ['app.js', './app.js', 'a b/c.min.js', '/x.js', 'https://example.com/y.js'];
    const before = await scriptsOf(engine, names);
    expect(before).toEqual([
      '/static/app.6b86b273ff.js',
      '/static/a%20b/c.min.d4735e3a26.js',
      ...names.slice(3),
    ]);
    writeFiles(dir, { 'app.js': '2' });
    expect((await scriptsOf(engine, names))[0]).toBe('/static/app.d4735e3a26.js');
  });

  test('a missing file is an error that names the renderable', async () => {
    const engine = createEngine({ templates, assets: { dirs: folder({ 'chart.js': '' }) } });
    const root = {
      name: 'Page',
      template: 'page',
      children: [{ name: 'Chart', scripts: ['chrat.js'] }],
    };
    const error = await failure(engine.render(root));
    expect(error).toMatchObject({ code: 'ASSET_NOT_FOUND', path: 'Page > Chart' });
    expect(error.message).toContain('Did you mean "chart.js"?');
    expect((await failure(engine.compose({ styles: ['../x.css'] }))).code).toBe('INVALID_NAME');
  });
});

describe('renderTo', () => {
  const engine = createEngine({ templates: { v: '{{v}}' } });
  const root = { template: 'v', data: { v: 'é😀'.repeat(100_000) } };

  test('it waits for a slow stream, and leaves it open', async () => {
    const chunks = [];
    let mostBuffered = 0;
    const slow = new Writable({
      write(chunk, _, done) {
        mostBuffered = Math.max(mostBuffered, this.writableLength);
        chunks.push(chunk);
        setTimeout(done, 1);
      },
    });
    await engine.renderTo(slow, root);
    expect(slow.writableEnded).toBe(false);
    await new Promise((resolve) => slow.end(resolve));
    expect(Buffer.concat(chunks).toString()).toBe(root.data.v);
    expect(mostBuffered).toBeLessThanOrEqual(64 * 1024);
  });

  test('it rejects when the stream fails or closes', async () => {
    const broken = new Writable({ write: (_chunk, _, done) => done(new Error('disk full')) });
    await expect(engine.renderTo(broken, root)).rejects.toThrow('disk full');
    const closing = new Writable({
      write() {
        this.destroy();
      },
    });
    expect((await failure(engine.renderTo(closing, root))).code).toBe('ABORTED');
  });
});
