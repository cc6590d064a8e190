import { spawnSync } from 'node:child_process';
import { parse, serialize } from 'parse5';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Engines spell the same escape differently (`&#34;`, `&quot;`), so both sides are parsed first. A line end between tags is overlooked. */
export function assertSameHtml(outputs) {
  const [[first, expected], ...others] = Object.entries(outputs).map(([name, html]) => [
    name,
    serialize(parse(html)).replace(/>\n</g, '><'),
  ]);
  for (const [name, html] of others) {
    if (html !== expected)
      throw new Error(
        `${name} differs from ${first}:\n${html.slice(0, 900)}\n${expected.slice(0, 900)}`,
      );
  }
}

// One buffer is reused, as a socket's is. FRESH_BUFFERS=1 allocates one per page instead, which adds
// the same cost to every engine.
const output = Buffer.alloc(2 ** 21);
const toBytes = process.env.FRESH_BUFFERS ? Buffer.from : (html) => output.write(html);

async function timeFor(render, milliseconds) {
  const start = performance.now();
  let runs = 0;
  let elapsed = 0;
  while (elapsed < milliseconds) {
    for (let i = 0; i < 5; i++) {
      const html = render();
      // Up to bytes, since a string that is still a rope has not paid for itself.
      toBytes(typeof html === 'string' ? html : await html);
    }
    runs += 5;
    elapsed = performance.now() - start;
  }
  return (elapsed / runs) * 1000;
}

/** Median microseconds per render. The contenders take turns, so that noise falls on all alike. */
export async function race(contenders, rounds = 21) {
  const entries = Object.entries(contenders);
  assertSameHtml(
    Object.fromEntries(
      await Promise.all(entries.map(async ([name, render]) => [name, await render()])),
    ),
  );
  for (const [, render] of entries) await timeFor(render, 400);
  const times = entries.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const index = (turn + round) % entries.length;
      times[index].push(await timeFor(entries[index][1], 50));
    }
  }
  return Object.fromEntries(entries.map(([name], index) => [name, median(times[index])]));
}

/** Runs a script of this folder in a process of its own, and gives the JSON that it prints. */
export function inChild(script, ...args) {
  const file = new URL(script, import.meta.url).pathname;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--expose-gc', file, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(
    [`\n${title}\n`, line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'),
  );
}
