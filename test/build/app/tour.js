// Uses each part that must work from a build, and tells what it saw.
import { DataTable, Page, tableCsv } from 'renderables/admin';
import { createFlash, parseForm } from 'renderables/forms';
import { respond, serveAssets } from 'renderables/http';
import { z } from 'zod';

const request = (path, init) => new Request(`http://localhost${path}`, init);
const Greeting = (name, more) => ({
  id: 'greeting',
  template: 'greeting',
  data: { name },
  ...more,
});
const table = { id: 'users', label: 'Users', url: '/', rows: [{ name: 'Zoë' }], columns: ['name'] };
const Home = (more) =>
  Page({ title: 'Home', content: [Greeting('<Ann>', more), DataTable(table)] });
const later = (value) => new Promise((resolve) => setTimeout(resolve, 5, value));

async function pages(engine) {
  const page = await respond(engine, request('/'), Home());
  const fragment = request('/', { headers: { 'x-fragment': 'greeting' } });
  const slow = {
    data: () => later({ name: 'late' }),
    placeholder: { template: 'greeting', data: { name: 'wait' } },
  };
  const streamed = await respond(engine, request('/'), Home(slow), { stream: true, nonce: 'n' });
  return {
    etag: page.headers.get('etag'),
    page: await page.text(),
    fragment: await (await respond(engine, fragment, Home())).text(),
    streamed: await streamed.text(),
  };
}

async function cached(engine) {
  let loads = 0;
  const cache = { key: 'k', ttl: 60_000, tags: ['t'] };
  const render = () =>
    engine.renderPartial(Greeting('', { cache, data: () => ({ name: `load ${++loads}` }) }));
  const seen = [await render(), await render()];
  await engine.invalidate('t');
  return [...seen, await render()];
}

async function assets(engine, page) {
  const urls = page.match(/\/assets\/[^"]+/g);
  const serve = async (url) => {
    const response = await serveAssets(engine)(request(url));
    return [
      url,
      response.status,
      response.headers.get('etag'),
      response.headers.get('cache-control'),
    ];
  };
  return Promise.all(urls.map(serve));
}

async function forms() {
  const body = new FormData();
  body.append('name', 'Zoë');
  body.append('file', new File(['é'], 'a.txt'));
  const Upload = z.object({ name: z.string(), file: z.file() });
  const { value } = await parseForm(request('/', { method: 'POST', body }), Upload);
  const encoded = request('/', { method: 'POST', body: new URLSearchParams({ age: '7' }) });
  const flash = createFlash({ secret: 'sixteen characters' });
  const cookie = flash.set('Saved.')['set-cookie'].split(';')[0];
  return [
    value.name,
    await value.file.text(),
    (await parseForm(encoded, z.object({ age: z.int() }))).value,
    flash.take(request('/', { headers: { cookie } })).messages,
  ];
}

export async function tour(engine) {
  const seen = await pages(engine);
  const { code, file, line, column, reason } = await engine
    .render(Greeting('boom'))
    .catch((error) => error);
  return {
    ...seen,
    error: { code, file: /views\W.*/.exec(file)[0], line, column, reason },
    cached: await cached(engine),
    assets: await assets(engine, seen.page),
    forms: await forms(),
    csv: [...new Uint8Array(await (await tableCsv(table)).arrayBuffer())],
  };
}
