import { dirname, resolve } from 'node:path';
import type { Template } from '../../../compiler/parse/template.js';
import type { Code } from '../code/code.js';
import { typed, UNKNOWN, type Value } from '../data/value.js';
import { CODES, type Findings } from './findings.js';

const COMMENT = /(?<=(?:\{\{~?!(?:--)?|<!--)\s*)@data\s+(import\b.*?)\s*(?:-->|(?:--)?~?\}\})/s;
const IMPORT = /^import\(\s*(['"])(.+?)\1\s*\)\.([\w$]+)$/;

const withoutExtension = (file: string): string =>
  resolve(file).replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '');

/** The type that `{{!-- @data import('../model.js').Probe --}}` names, and where that stands. */
export function annotationOf(code: Code, findings: Findings, { source, file }: Template) {
  const comment = COMMENT.exec(source);
  if (!comment) return undefined;
  const before = source.slice(0, comment.index).split('\n');
  const location = { file, line: before.length, column: (before.at(-1) as string).length + 1 };
  const fail = (reason: string): Value => {
    findings.at(location, 'annotation').wrong = () => ({ code: CODES.module, reason });
    return UNKNOWN;
  };

  function read(): Value {
    const [, , path, name] = IMPORT.exec(comment?.[1] as string) ?? [];
    if (!path || !name) return fail("Write it as @data import('../model.js').Name.");
    const wanted = withoutExtension(resolve(dirname(file), path));
    const module = code.program.files.find(({ fileName }) => withoutExtension(fileName) === wanted);
    if (!module)
      return fail(
        `"${path}" is not a file of the TypeScript project. The path starts at this template.`,
      );
    const type = code.exportedType(module, name);
    return type ? typed(() => type) : fail(`"${path}" exports no type "${name}".`);
  }
  return { location, data: read() };
}
