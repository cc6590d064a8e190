import type { Sources } from '../../compiler/compiler.js';
import { counted } from '../command.js';
import { shown } from '../project.js';
import { isUsersFile } from './own-files.js';

/** Lists the templates in which no preview could have found a misspelt field. */
export function printUnrendered(views: Sources, rendered: ReadonlySet<string>): void {
  // `file#name` is one of several templates in a file.
  const fileOf = (name: string): string | undefined => views.find(name.replace(/#.*/, ''))?.file;
  const seen = new Set(
    views
      .names()
      .filter((name) => [...rendered].some((one) => one === name || one.startsWith(`${name}#`)))
      .map(fileOf),
  );
  const files = new Set(views.names().flatMap((name) => fileOf(name) ?? []));
  const left = [...files].filter((file) => !seen.has(file) && isUsersFile(file));
  if (left.length === 0) return;
  console.log(`No preview rendered ${counted(left.length, 'template')}:`);
  for (const file of left) console.log(`  ${shown(file)}`);
}
