import { Compiler, type Sources } from '../../compiler/compiler.js';
import type { Settings } from '../../runtime/library.js';
import { counted } from '../command.js';
import { shown } from '../project.js';
import { isUsersFile } from './own-files.js';

/** Lists the templates in which no preview could have found a misspelt field. */
export function printUnrendered(
  views: Sources,
  settings: Settings,
  rendered: ReadonlySet<string>,
): void {
  const compiler = new Compiler(views, settings);
  // A file may have several names, and hold several templates as `file#name`.
  function labelOf(name: string): string[] {
    const template = compiler.tryTemplate(name);
    if (!template || !isUsersFile(template.file)) return [];
    return [
      shown(template.file) +
        (template.isAttributes ? (/#[^?|]*/.exec(template.name)?.[0] ?? '') : ''),
    ];
  }
  const seen = new Set([...rendered].flatMap(labelOf));
  const left = [...new Set(compiler.names().flatMap(labelOf))].filter((label) => !seen.has(label));
  if (left.length === 0) return;
  console.log(`No preview rendered ${counted(left.length, 'template')}:`);
  for (const label of left) console.log(`  ${label}`);
}
