import { isUtf8 } from 'node:buffer';
import { dirname, resolve } from 'node:path';
import fs from 'fs-extra';
import { RenderError } from '../errors.js';
import { decode } from '../loader/decode.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?['"](\.\.?\/[^'"\n]*)['"]/g;
const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|json)$/i;
const ENDINGS = ['', '.js', '.ts', '.json', '/index.js', '/index.ts'];

const checked = new Set<string>();

/** TypeScript is imported by the name of its output, or with no extension. */
const sourceAt = (path: string): string | undefined =>
  [...ENDINGS.map((ending) => path + ending), path.replace(/js(x?)$/, 'ts$1')].find(
    (file) => SOURCE_FILE.test(file) && fs.existsSync(file) && fs.statSync(file).isFile(),
  );

function sourceOf(file: string): string {
  const bytes = fs.readFileSync(file);
  // UTF-16 without a byte-order mark can pass for UTF-8.
  if (isUtf8(bytes) && !bytes.subarray(0, 2).includes(0)) return bytes.toString();
  decode(bytes, file);
  const problem = 'The file is UTF-16, which Node cannot import. Save it as UTF-8.';
  throw new RenderError('INVALID_ENCODING', problem, { file });
}

/**
 * Refuses a module that is not UTF-8, or that imports one by a relative path. Node would garble its
 * text without a word, or report a syntax error.
 */
export function assertUtf8(module: string): void {
  const files = new Set([resolve(module)]);
  for (const file of files) {
    if (checked.has(file)) continue;
    for (const [, path] of sourceOf(file).matchAll(RELATIVE_IMPORT)) {
      const imported = sourceAt(resolve(dirname(file), path as string));
      if (imported) files.add(imported);
    }
  }
  for (const file of files) checked.add(file);
}
