import { spawn } from 'node:child_process';
import { dirname, join } from 'node:path';
import fs from 'fs-extra';
import { expect, onTestFinished, test } from 'vitest';
import { app, bundle } from '../support/app.js';
import { freePort, untilListening } from '../support/examples.js';
import { cli, projectDir } from '../support/index.js';
import { builtApp, tourApp } from '../support/tour.js';
import { workerd } from './binaries.js';

/** Serves an app's worker.js as the example is served: with no compatibility flag. */
async function serve(dir) {
  const { file } = bundle(join(dir, 'worker.js'), 'dist/worker.js', { format: 'esm' });
  const cwd = dirname(dirname(file));
  fs.copySync(join(projectDir, 'examples/worker/config.capnp'), join(cwd, 'config.capnp'));
  const port = await freePort();
  const args = ['serve', 'config.capnp', `--socket-addr=http=127.0.0.1:${port}`];
  const child = spawn(workerd, args, {
    cwd,
    detached: true,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  onTestFinished(() => child.exitCode === null && process.kill(-child.pid, 'SIGKILL'));
  return { url: `http://127.0.0.1:${port}`, first: await untilListening(port, child) };
}

test('workerd sees all that Node does', async () => {
  const { dir, expected } = tourApp();
  const { first } = await serve(dir);
  expect(JSON.parse(Buffer.from(first))).toEqual(expected);
});

test('the example serves its table, its form and their assets', async () => {
  const { url } = await serve(builtApp('examples/worker'));
  const get = async (path, headers) => (await fetch(url + path, { headers })).text();
  const post = (fields, headers) =>
    fetch(url, { method: 'POST', body: new URLSearchParams(fields), headers, redirect: 'manual' });

  const page = await get('/?sort=seats');
  expect(page).toMatch(/Expecting 3 people.*<td>Bo<.*<td>Ann<.*name="seats"/s);
  for (const path of page.match(/\/assets\/[^"]+/g))
    expect((await fetch(url + path)).status).toBe(200);

  const refused = await post({ name: 'Cy', seats: '20' });
  expect([refused.status, await refused.text()]).toEqual([
    422,
    expect.stringContaining('value="Cy"'),
  ]);
  expect((await post({ name: 'X', seats: '1' }, { 'sec-fetch-site': 'cross-site' })).status).toBe(
    403,
  );
  expect((await post({ name: '<Zoë>', seats: '2' })).status).toBe(303);

  const rows = await get('/?q=zoe', { 'x-fragment': 'guests' });
  expect(rows).toContain('&lt;Zoë&gt;');
  expect(rows).not.toMatch(/<html|Ann/);
});

test('a cached load that ended with its request holds up no other', async () => {
  const dir = app({
    'views/box.hbs': '{{text}}',
    'worker.js': `
      import { createEngine } from 'renderables/runtime';
      import compiled from './views.js';
      const engine = createEngine({ compiled, logger: { error() {} } });
      const box = (delay) => ({
        template: 'box',
        cache: { key: 'k', ttl: 60_000, tags: ['t'] },
        timeout: 1000,
        fallback: { template: 'box', data: { text: 'late' } },
        data: () => new Promise((resolve) => setTimeout(resolve, delay, { text: 'loaded' })),
      });
      export default {
        fetch: async ({ url }) => new Response(await engine.render(box(url.endsWith('/') ? 9000 : 0))),
      };`,
  });
  expect(cli(dir, ['build', '--views', 'views', '--out', 'views.js']).status).toBe(0);
  const { url, first } = await serve(dir);
  expect(String(Buffer.from(first))).toBe('late');
  expect(await (await fetch(`${url}/quick`)).text()).toBe('loaded');
});
