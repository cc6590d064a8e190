import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import fs from 'fs-extra';
import { html, text } from '../../http/index.js';
import { Roots } from '../../loader/roots.js';
import { digest } from '../../support/digest.js';
import { packageFile } from '../../support/package-file.js';
import { CliError, type Flags } from '../command.js';
import { type Greeting, type Question, type Reply, VERSION_PATH } from './messages.js';

const WATCHED = /\.(?:hbs|handlebars|html?|[cm]?[jt]sx?|css|json|svg)$/;

/** Changes when any source file is edited, added or removed. Looking is surer than being told. */
export function versionOf(dirs: string[]): string {
  const stamps = dirs.flatMap((dir) =>
    new Roots(dir, 'watched')
      .list()
      .filter((name) => WATCHED.test(name) && !name.includes('__snapshots__/'))
      .map((name) => {
        const stats = fs.statSync(join(dir, name), { throwIfNoEntry: false });
        return `${name} ${stats?.size} ${stats?.mtimeMs}`;
      }),
  );
  return digest(stamps.join()).slice(0, 16);
}

interface Worker {
  readonly child: ChildProcess;
  readonly greeting: Promise<Greeting>;
  readonly waiting: Map<number, (reply?: Reply) => void>;
}

/**
 * Runs the user's code in a process of its own, and replaces that when a file changes, since Node
 * cannot forget a module once it is imported.
 */
export class Supervisor {
  readonly #flags: Flags;
  #dirs = ['.'];
  #version = '';
  #worker: Worker | undefined;
  #questions = 0;

  constructor(flags: Flags) {
    this.#flags = flags;
  }

  /** A mistake at the start ends the command; a later one is shown in the browser. */
  async start(): Promise<void> {
    const { problem } = await this.#current().greeting;
    if (problem) throw new CliError(problem);
  }

  #current(): Worker {
    const version = versionOf(this.#dirs);
    if (this.#worker?.child.connected && version === this.#version) return this.#worker;
    this.#worker?.child.kill();
    this.#version = version;
    const child = fork(packageFile('dist/gallery.js'), [JSON.stringify(this.#flags)], {
      serialization: 'advanced',
    });
    const waiting: Worker['waiting'] = new Map();
    const greeting = new Promise<Greeting>((resolve) => {
      child.on('message', (message: Greeting | Reply) => {
        if ('id' in message) return waiting.get(message.id)?.(message);
        this.#watch(message.dirs);
        resolve(message);
      });
      child
        .on('error', () => child.kill())
        .on('exit', () => {
          resolve({ dirs: [], problem: 'Your code ended the process while it was loading.' });
          for (const give of waiting.values()) give();
        });
    });
    this.#worker = { child, greeting, waiting };
    return this.#worker;
  }

  #watch(dirs: string[]): void {
    const added = dirs.filter((dir) => !dir.startsWith(process.cwd()) && !this.#dirs.includes(dir));
    if (added.length === 0) return;
    this.#dirs = [...this.#dirs, ...added];
    this.#version = versionOf(this.#dirs);
  }

  async answer({ url }: Request): Promise<Response> {
    if (new URL(url).pathname === VERSION_PATH)
      return text(versionOf(this.#dirs), { headers: { 'cache-control': 'no-store' } });
    const { child, greeting, waiting } = this.#current();
    await greeting;
    const question: Question = { id: ++this.#questions, url, version: this.#version };
    const reply = await new Promise<Reply | undefined>((resolve) => {
      waiting.set(question.id, resolve);
      child.send(question, (error) => error && resolve(undefined));
    });
    waiting.delete(question.id);
    if (reply) return new Response(reply.body.length > 0 ? reply.body : null, reply);
    return html(
      '<meta http-equiv="refresh" content="2"><p>Your code stopped the gallery; see the terminal. Trying again…</p>',
      { status: 503 },
    );
  }
}
