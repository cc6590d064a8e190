import type { Fault } from '../previews.js';
import { shown } from '../project.js';

type Place = Omit<Fault, 'reason'>;

export const inOrder = (a: Place, b: Place): number =>
  a.file.localeCompare(b.file, 'en') || a.line - b.line || a.column - b.column;

/** As `tsc --pretty` starts an error, which is what editors' problem matchers read. */
export const editorLine = ({
  file,
  line,
  column,
  reason,
  code = 0,
}: Fault & { code?: number }): string =>
  `${shown(file)}:${line}:${column} - error TS${code}: ${reason.replace(/\s*\n\s*/g, ' ')}`;
