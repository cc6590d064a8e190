import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isAbsent } from '../support/absent-file.js';

function unlessAbsent(error: unknown): undefined {
  if (isAbsent(error)) return undefined;
  throw error;
}

/**
 * The forward-slash paths of a folder's templates, hidden ones aside. Of two that get one name the
 * later wins, so they come in the order of express-handlebars' glob: by level, and from z to a.
 */
export async function listTemplates(root: string, extension: string): Promise<string[]> {
  const found: string[] = [];
  const folders = [{ prefix: '', above: [] as string[] }];
  for (const { prefix, above } of folders) {
    const dir = await realpath(join(root, prefix)).catch(unlessAbsent);
    if (dir === undefined || above.includes(dir)) continue;
    const entries = (await readdir(dir, { withFileTypes: true }).catch(unlessAbsent)) ?? [];
    for (const entry of entries.reverse()) {
      const { name } = entry;
      if (name.startsWith('.')) continue;
      const kind = entry.isSymbolicLink() ? await stat(join(dir, name)).catch(unlessAbsent) : entry;
      if (kind?.isDirectory())
        folders.push({ prefix: `${prefix}${name}/`, above: [...above, dir] });
      else if (kind && name.endsWith(extension)) found.push(prefix + name);
    }
  }
  return found;
}
