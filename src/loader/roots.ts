import type { Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { kindOf, messageOf, RenderError } from '../errors.js';
import { isAbsent } from '../support/absent-file.js';
import { nodeBuiltIn } from '../support/node-built-in.js';
import { PackageFolder } from '../support/package-file.js';
import type { Folders } from './folders.js';

// An `import` would also load Node's streams before the first page.
const fs = nodeBuiltIn('fs');

export const MAX_TEMPLATE_BYTES = 8 * 2 ** 20;

export function unreadable(file: string, cause: unknown): RenderError {
  return new RenderError('UNREADABLE_FILE', `It cannot be read: ${messageOf(cause)}.`, {
    file,
    cause,
  });
}

function stat(file: string): Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw unreadable(file, error);
  }
}

export function readFile(file: string, maxBytes = Number.POSITIVE_INFINITY): Buffer {
  if ((stat(file)?.size ?? 0) > maxBytes) {
    throw new RenderError('UNREADABLE_FILE', `It is larger than ${maxBytes / 2 ** 20} MB.`, {
      file,
    });
  }
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** Folders that are searched in order for a forward-slash name. */
export class Roots {
  readonly #roots: { dir: string; prefix: string; isOurs: boolean }[];

  constructor(folders: Folders | undefined, option: string) {
    this.#roots = [folders ?? []].flat().map((folder) => {
      const isPath = typeof folder === 'string' || folder instanceof URL;
      const { dir, prefix = '' } = isPath ? { dir: folder } : (folder ?? {});
      if (typeof dir !== 'string' && !(dir instanceof URL)) {
        const reason = `\`${option}\` takes folders and { dir, prefix } objects, not ${kindOf(folder)}.`;
        throw new RenderError('INVALID_OPTION', reason);
      }
      return {
        dir: resolve(dir instanceof URL ? fileURLToPath(dir) : dir),
        isOurs: folder instanceof PackageFolder,
        prefix: prefix && `${prefix.replace(/\/+$/, '')}/`,
      };
    });
  }

  get dirs(): string[] {
    return this.#roots.map(({ dir }) => dir);
  }

  /** Where a name was looked for, for messages. */
  describe(): string {
    const absent = (isOurs: boolean): string =>
      isOurs ? 'is not there: in a bundle, use `renderables build`' : 'does not exist';
    return this.#roots
      .map(({ dir, isOurs }) => (stat(dir) ? dir : `${dir} (which ${absent(isOurs)})`))
      .join(', ');
  }

  /** The first file with this name and one of the endings. The name must be safe. */
  find(name: string, endings: readonly string[] = ['']): string | undefined {
    for (const { dir, prefix } of this.#roots) {
      if (!name.startsWith(prefix)) continue;
      for (const ending of endings) {
        const file = join(dir, name.slice(prefix.length) + ending);
        if (stat(file)?.isFile()) return file;
      }
    }
    return undefined;
  }

  /** The names of all files, hidden ones and `node_modules` aside. */
  list(): string[] {
    return this.#roots.flatMap(({ dir, prefix }) =>
      stat(dir)?.isDirectory() ? walk(dir, prefix, []) : [],
    );
  }
}

function walk(dir: string, prefix: string, above: string[]): string[] {
  const real = fs.realpathSync(dir);
  if (above.includes(real)) return [];
  return fs
    .readdirSync(dir)
    .filter((entry) => !entry.startsWith('.') && entry !== 'node_modules')
    .sort()
    .flatMap((entry) => {
      const found = stat(join(dir, entry));
      if (found?.isDirectory())
        return walk(join(dir, entry), `${prefix}${entry}/`, [...above, real]);
      return found?.isFile() ? [prefix + entry] : [];
    });
}
