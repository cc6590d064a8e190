import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import KeyvRedis from '@keyv/redis';
import Keyv from 'keyv';
import { createEngine } from 'renderables';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../support/examples.js';
import { folder } from '../support/index.js';

async function startRedis(port) {
  const server = spawn('redis-server', [
    '--port',
    port,
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    folder(),
  ]);
  onTestFinished(() => server.kill('SIGKILL'));
  await new Promise((resolve, reject) => {
    server.on('error', reject).on('exit', () => reject(new Error('redis-server did not start')));
    server.stdout.on('data', (text) => `${text}`.includes('Ready to accept') && resolve());
  });
  return server;
}

test('processes share entries and tags, and exit once their engine is closed', async () => {
  const port = await freePort();
  await startRedis(port);
  const run = (...args) =>
    execFileSync(
      process.execPath,
      [join(import.meta.dirname, 'worker.js'), `redis://127.0.0.1:${port}`, ...args],
      { encoding: 'utf8', timeout: 20_000 },
    );
  expect([run('render', 'first'), run('render', 'second')]).toEqual(['first', 'first']);
  run('invalidate');
  expect([run('render', 'third'), run('render', 'fourth')]).toEqual(['third', 'third']);
});

test('pages render while Redis is absent, frozen or killed, and are cached again when it is back', async () => {
  const port = await freePort();
  const logged = [];
  const engine = createEngine({
    cacheStore: new Keyv(new KeyvRedis(`redis://127.0.0.1:${port}`)),
    logger: { error: (error) => logged.push(error) },
    templates: { v: '{{v}}' },
  });
  onTestFinished(() => engine.close());
  let loads = 0;
  const render = () =>
    engine.render({
      template: 'v',
      data: () => ({ v: ++loads }),
      cache: { key: 'k', ttl: 60_000, tags: ['t'] },
    });
  const isCaching = async () => new Set([await render(), await render()]).size === 1;
  const cachesAgain = () => expect.poll(isCaching, { timeout: 30_000, interval: 200 }).toBe(true);

  expect(await isCaching()).toBe(false);
  const server = await startRedis(port);
  await cachesAgain();

  const before = await render();
  server.kill('SIGSTOP');
  await engine.invalidate('t');
  expect(await isCaching()).toBe(false);
  server.kill('SIGCONT');
  await cachesAgain();
  expect(await render()).not.toBe(before);

  server.kill('SIGKILL');
  await once(server, 'exit');
  expect(await isCaching()).toBe(false);
  await startRedis(port);
  await cachesAgain();
  expect(logged.length).toBeGreaterThanOrEqual(3);
});
