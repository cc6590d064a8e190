import { type ChildProcess, spawn } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Roots } from '../../loader/roots.js';
import { packageFile } from '../../support/package-file.js';
import { counted, type Flags } from '../command.js';
import { versionOf } from '../gallery/supervisor.js';
import { loadProject } from '../project.js';

const POLL_MILLISECONDS = 300;
const EDITOR_FAULT = / - error TS\d+: /;
const PLAIN_FAULT = /^(\S.*?:\d+:\d+): /;

/** The words and the form of the time are those that editors' `$tsc-watch` matchers wait for. */
function announce(message: string): void {
  console.log(`[${new Date().toTimeString().slice(0, 8)}] ${message}`);
}

const argumentsOf = ({ watch: _, ...flags }: Flags): string[] =>
  Object.entries(flags).flatMap(([name, given]) =>
    [given].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );

/** This folder, and those outside it that hold templates or the TypeScript project. */
async function foldersOf(flags: Flags): Promise<string[]> {
  const project = await loadProject(flags).catch(() => undefined);
  const views = new Roots(project?.options.views, 'views').dirs;
  const config = typeof flags.project === 'string' ? resolve(flags.project) : undefined;
  const others = [
    ...views,
    ...(config ? [config.endsWith('.json') ? dirname(config) : config] : []),
  ];
  return ['.', ...others.filter((dir) => !dir.startsWith(process.cwd()))];
}

/** Each check is a process of its own, since Node cannot forget a module once it is imported. */
export async function watch(flags: Flags): Promise<never> {
  let child: ChildProcess | undefined;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      child?.kill();
      process.exit(0);
    });
  }

  async function check(): Promise<void> {
    const bin = fileURLToPath(packageFile('dist/bin.js'));
    const running = spawn(process.execPath, [bin, 'check', ...argumentsOf(flags)], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    child = running;
    let output = '';
    running.stdout.setEncoding('utf8').on('data', (chunk) => {
      output += chunk;
    });
    const status = await new Promise((done) => running.on('close', done).on('error', done));
    const lines = output
      .split('\n')
      .filter(Boolean)
      .map((line) =>
        EDITOR_FAULT.test(line) ? line : line.replace(PLAIN_FAULT, '$1 - error TS0: '),
      );
    for (const line of lines) console.log(line);
    const count = lines.filter((line) => EDITOR_FAULT.test(line)).length || Number(status !== 0);
    announce(`Found ${counted(count, 'error')}. Watching for file changes.`);
  }

  const dirs = await foldersOf(flags);
  announce('Starting compilation in watch mode...');
  for (;;) {
    const version = versionOf(dirs);
    await check();
    while (versionOf(dirs) === version) await sleep(POLL_MILLISECONDS);
    announce('File change detected. Starting incremental compilation...');
  }
}
