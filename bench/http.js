import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import autocannon from 'autocannon';
import { assertSameHtml, median, printTable } from './lib/measure.js';

const KINDS = ['express-handlebars', 'drop-in', 'drop-in, by context', 'view engine', 'res.page'];

async function start(kind) {
  const child = fork(new URL('lib/server.js', import.meta.url), [kind], {
    execArgv: ['--expose-gc'],
  });
  const [port] = await once(child, 'message');
  return { kind, child, url: `http://127.0.0.1:${port}`, runs: [] };
}

const servers = await Promise.all(KINDS.map(start));
assertSameHtml(
  Object.fromEntries(
    await Promise.all(
      servers.map(async ({ kind, url }) => [kind, await (await fetch(url)).text()]),
    ),
  ),
);
const [original, dropIn] = await Promise.all(
  servers.slice(0, 2).map(async ({ url }) => (await fetch(url)).text()),
);
if (dropIn !== original) throw new Error('The drop-in changes bytes.');

// The first round only warms up.
for (let round = 0; round < 12; round++) {
  for (const { url, runs } of servers) {
    const result = await autocannon({ url, connections: 10, duration: 2 });
    if (result.errors + result.non2xx > 0) throw new Error(`${url} failed some requests.`);
    if (round > 0) runs.push(result);
  }
}
const rate = ({ runs }) => median(runs.map(({ requests, duration }) => requests.total / duration));
printTable(
  'The 200-row table under Express, over 10 connections on loopback',
  ['', 'requests per second', 'p99'],
  servers.map((server) => [
    server.kind,
    `${rate(server).toFixed(0)} (${(rate(server) / rate(servers[0])).toFixed(2)}×)`,
    `${median(server.runs.map(({ latency }) => latency.p99))} ms`,
  ]),
);

const { url, child } = servers.at(-1);
const agent = new Agent({ keepAlive: true });

/** Every tenth request would take a minute, and is dropped while its loader waits. */
const visit = (id) =>
  new Promise((resolve, reject) => {
    const request = get(`${url}/mixed/${id}`, { agent }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`Status ${response.statusCode}`));
      response.on('error', resolve).on('end', resolve).resume();
    });
    request.on('error', id % 10 === 0 ? resolve : reject);
    if (id % 10 === 0) setTimeout(() => request.destroy(), 30);
  });

const heaps = [];
for (let sent = 0; sent < 100_000; ) {
  const stop = sent + 20_000;
  const visitor = async () => {
    while (sent < stop) await visit(sent++);
  };
  await Promise.all(Array.from({ length: 32 }, visitor));
  child.send('heap');
  heaps.push([sent, `${((await once(child, 'message'))[0] / 2 ** 20).toFixed(1)} MB`]);
}
printTable(
  'Heap of a server with streamed and cached nodes; a tenth of the requests are aborted',
  ['requests', 'heap'],
  heaps,
);

agent.destroy();
for (const server of servers) server.child.disconnect();
