import { structuredPatch } from 'diff';
import fs from 'fs-extra';
import { decode } from '../loader/decode.js';

export const isSet = (name: string): boolean => !/^(?:|0|false)$/i.test(process.env[name] ?? '');

/** Editors and Git add a byte-order mark, and change line ends and the last of them. */
const normalised = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/\n*$/, '\n');

export async function readStored(file: string): Promise<string | undefined> {
  return (await fs.pathExists(file)) ? decode(await fs.readFile(file), file) : undefined;
}

/** Written beside it and then renamed, so that an interrupted update leaves the old file whole. */
export async function writeStored(file: string, text: string): Promise<void> {
  const temporary = `${file}.${process.pid}.tmp`;
  await fs.outputFile(temporary, normalised(text));
  await fs.rename(temporary, file);
}

const MAX_EDITS = 2000;

/** The changed lines with two around them, or `undefined` if there are none. */
export function difference(stored: string, actual: string): string | undefined {
  const [before, after] = [normalised(stored), normalised(actual)];
  if (before === after) return undefined;
  const patch = structuredPatch('', '', before, after, '', '', {
    context: 2,
    maxEditLength: MAX_EDITS,
  });
  if (patch === undefined) return `More than ${MAX_EDITS} lines differ.`;
  return patch.hunks.flatMap(({ oldStart, lines }) => [`@@ line ${oldStart}`, ...lines]).join('\n');
}
