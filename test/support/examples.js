import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { expect, onTestFinished } from 'vitest';
import { writeFiles } from './index.js';

export const blocksOf = (file) =>
  [...fs.readFileSync(file, 'utf8').matchAll(/^```(\w+)(?: title="(.+)")?\n([\s\S]*?)^```$/gm)].map(
    ([, language, title, text]) => ({
      language,
      title,
      text,
    }),
  );

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function untilListening(port, child) {
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    const response = await fetch(`http://127.0.0.1:${port}/`).catch(() => undefined);
    if (response) return response.arrayBuffer();
    await sleep(50);
  }
  throw new Error('The server did not start.');
}

/** Does what the docs' curl commands do, so that the tests need nothing but Node. */
async function curl(command) {
  const headers = [...command.matchAll(/-H '(.*?): (.*?)'/g)].map(([, name, value]) => [
    name,
    value,
  ]);
  const [, form] = /-d '(.*?)'/.exec(command) ?? [];
  const init = form ? { method: 'POST', body: new URLSearchParams(form) } : {};
  const response = await fetch(/http:[^' ]+/.exec(command)[0], { headers, ...init });
  return { stdout: await response.text(), stderr: '' };
}

/** `…` in the expected output stands for any text. */
const patternOf = (expected) =>
  new RegExp(
    `^${expected
      .trim()
      .split('…')
      .map((part) => part.replace(/[^\w\s]/g, '\\$&'))
      .join('[^]*')}$`,
  );

/**
 * Follows a page of the docs in a folder: a block with a title is saved as that file, and each `$`
 * line of a console block must print what follows it. One that ends in `&` starts a server, whose
 * port 3000 is swapped for a free one.
 */
export async function followExamples(file, dir) {
  const port = await freePort();
  const PATH = join(dir, 'node_modules/.bin') + delimiter + process.env.PATH;
  const options = {
    cwd: dir,
    shell: true,
    encoding: 'utf8',
    env: { ...process.env, PATH, CI: 'false', NO_COLOR: '1' },
  };
  let server;
  const stop = async () => {
    if (server?.exitCode !== null || server.signalCode !== null) return;
    process.kill(-server.pid, 'SIGKILL');
    await once(server, 'exit');
  };
  onTestFinished(stop);

  for (const { language, title, text: written } of blocksOf(file)) {
    const text = written.replace(/(?<=listen\(|port: |127\.0\.0\.1:)3000/g, port);
    if (title) writeFiles(dir, { [title]: text });
    if (language !== 'console') continue;
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [command, ...lines] = step.split('\n');
      if (command.endsWith('&')) {
        await stop();
        server = spawn(command.slice(0, -1), { ...options, detached: true, stdio: 'ignore' });
        await untilListening(port, server);
      } else {
        const { stdout, stderr } = command.startsWith('curl')
          ? await curl(command)
          : spawnSync(command, options);
        expect((stdout + stderr).replaceAll('\r', '').trim(), command).toMatch(
          patternOf(lines.join('\n')),
        );
      }
    }
  }
}
