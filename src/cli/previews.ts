import { basename, dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import type { Renderable } from '../compose/types.js';
import { messageOf, RenderError } from '../errors.js';
import { Roots } from '../loader/roots.js';
import type { SnapshotOptions } from '../testing/snapshot.js';
import { importModule } from './import-module.js';
import { type Project, shown } from './project.js';

const PREVIEW_FILE = /\.preview\.[cm]?[jt]s$/;
const SNAPSHOT_FILE = /(?:^|\/)__snapshots__\/[^/]+\.preview\/[^/]+\.html$/;

export interface Example {
  readonly file: string;
  readonly name: string;
  /** Where its snapshot is kept. */
  readonly stored: string;
  load(): Promise<{ root: Renderable; options: SnapshotOptions }>;
}

export interface Previews {
  readonly examples: Example[];
  /** Files that could not be imported. */
  readonly broken: { file: string; error: unknown }[];
  /** Snapshot files that belong to no example. */
  readonly obsolete: string[];
}

const snapshotDir = (file: string): string =>
  join(dirname(file), '__snapshots__', basename(file).replace(/\.\w+$/, ''));

const DEADLINE_SECONDS = 10;

function deadline(): AbortSignal {
  const controller = new AbortController();
  const reason = new Error(
    `it took over ${DEADLINE_SECONDS} seconds. To show a loading state, export the placeholder itself.`,
  );
  setTimeout(() => controller.abort(reason), DEADLINE_SECONDS * 1000);
  return controller.signal;
}

function examplesIn(
  file: string,
  { options: shared, ...exports }: Record<string, unknown>,
): Example[] {
  return Object.entries(exports)
    .filter(([name]) => name !== '__esModule' && name !== 'module.exports')
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, exported]) => ({
      file,
      name,
      stored: join(snapshotDir(file), `${encodeURIComponent(name)}.html`),
      async load() {
        const given = await (typeof exported === 'function' ? exported() : exported);
        const { root, ...own } = 'root' in Object(given) ? given : { root: given };
        return {
          root,
          options: {
            layout: false,
            outline: true,
            signal: deadline(),
            ...(shared as object),
            ...own,
          },
        };
      },
    }));
}

export async function loadPreviews({ previewDirs }: Project): Promise<Previews> {
  const names = previewDirs.flatMap((dir) =>
    new Roots(dir, 'previews').list().map((name) => ({ name, file: resolve(dir, name) })),
  );
  const matching = (pattern: RegExp): string[] => [
    ...new Set(names.filter(({ name }) => pattern.test(name)).map(({ file }) => file)),
  ];
  const examples: Example[] = [];
  const broken: Previews['broken'] = [];
  // A build folder holds compiled copies of the same previews.
  for (const file of matching(/^(?!(?:dist|build)\/)/).filter((found) =>
    PREVIEW_FILE.test(found),
  )) {
    try {
      examples.push(...examplesIn(file, await importModule(file)));
    } catch (error) {
      broken.push({ file, error });
    }
  }
  const used = new Set([
    ...examples.map(({ stored }) => stored),
    ...broken.map(({ file }) => snapshotDir(file)),
  ]);
  return {
    examples,
    broken,
    obsolete: matching(SNAPSHOT_FILE).filter((file) => !used.has(file) && !used.has(dirname(file))),
  };
}

export interface Fault {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

/** Where an error is: in a template, or else in the preview's file, as near as can be told. */
export function faultOf(error: unknown, { file, name }: { file: string; name?: string }): Fault {
  const reason = error instanceof RenderError ? error.reason : messageOf(error);
  if (error instanceof RenderError && error.file !== undefined) {
    return { file: error.file, line: error.line ?? 1, column: error.column ?? 1, reason };
  }
  const { stack = '', cause } = Object(error);
  const [, line, column] =
    /^:(\d+):(\d+)/.exec(
      `${reason}\n${cause?.stack}\n${stack}`
        .split(basename(file))
        .find((part) => /^:\d/.test(part)) ?? '',
    ) ?? [];
  if (line) return { file, line: Number(line), column: Number(column) || 1, reason };
  const declared = fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .findIndex((text) => text.startsWith('export') && text.split(/[^\w$]+/).includes(name ?? ''));
  return { file, line: Math.max(declared, 0) + 1, column: 1, reason };
}

export const faultLine = ({ file, line, column, reason }: Fault): string =>
  `${shown(file)}:${line}:${column}: ${reason.replace(/\s*\n\s*/g, ' ')}`;
