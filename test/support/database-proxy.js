import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** How long a COMMIT is under way after its client has been cut off. */
const DELAY_MS = 300;

/**
 * A TCP proxy on loopback in front of a test's database. `address` leads through it.
 *
 * `drop(pattern, moment)` cuts the next connection that sends a match. The server never gets it if the
 * moment is `before`, gets it after the cut if it is `during`, and has answered if it is `after`.
 */
export async function startProxy(target) {
  const url = new URL(target);
  const upstream = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set();
  let trap;
  let isFrozen = false;
  let isRefusing = false;

  function relay(client) {
    if (isRefusing) return client.destroy();
    const server = createConnection({ ...upstream, noDelay: true });
    let onAnswer = (data) => client.write(data);
    let onClientClose = () => server.destroy();

    function spring({ moment, onCut }, data) {
      const cut = () => {
        onCut();
        client.destroy();
      };
      if (moment === 'before') return cut();
      if (moment === 'after') {
        onAnswer = cut;
        return server.write(data);
      }
      onClientClose = () => setTimeout(() => server.write(data), DELAY_MS);
      onAnswer = () => server.destroy();
      cut();
    }

    client.on('data', (data) => {
      if (!trap?.pattern.test(data.toString('latin1'))) return server.write(data);
      const sprung = trap;
      trap = undefined;
      spring(sprung, data);
    });
    server.on('data', (data) => onAnswer(data));
    client.on('close', () => onClientClose());
    server.on('close', () => client.destroy());
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => sockets.delete(socket));
      if (isFrozen) socket.pause();
    }
  }

  const proxy = createServer({ noDelay: true }, relay).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const cutAll = () => {
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    proxy.close();
    cutAll();
  });
  url.port = proxy.address().port;

  return {
    address: url.href,
    /** Resolves at the cut. With `staysAway`, nothing gets through from then until `restore`. */
    drop: (pattern, moment, { staysAway = false } = {}) =>
      new Promise((resolve) => {
        const onCut = () => {
          isRefusing = staysAway;
          if (staysAway) cutAll();
          resolve();
        };
        trap = { pattern, moment, onCut };
      }),
    /** Connections stay open and new ones are accepted, but no byte passes until `restore`. */
    freeze() {
      isFrozen = true;
      for (const socket of sockets) socket.pause();
    },
    restore() {
      isFrozen = isRefusing = false;
      for (const socket of sockets) socket.resume();
    },
  };
}
