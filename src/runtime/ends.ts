import { RenderError } from '../errors.js';
import { inWords } from './place-summary.js';
import type { CompiledBody } from './types.js';

/** What follows a template was escaped on the assumption that it ends in the `expected` place. */
export function expectEnd(body: CompiledBody, expected: readonly string[]): void {
  const { end } = body;
  if (end === expected || end.every((description) => expected.includes(description))) return;
  throw new RenderError(
    'UNKNOWN_PLACE',
    `This template ends ${inWords(end)}, but what follows it is escaped as if it ended ` +
      `${inWords(expected)}. Close what it opens, or include it by name with {{> name}}.`,
    { file: body.template.file, ...body.lastSite },
  );
}

/** Nothing follows the last template, but it should not end in a place that depends on its data. */
export function expectOneEnd(body: CompiledBody): void {
  if (body.end.length <= 1 || !body.hasFork) return;
  throw new RenderError(
    'UNKNOWN_PLACE',
    `After this block the page may be ${inWords(body.end)}. Make every branch close the tags ` +
      'and quotes that it opens.',
    { file: body.template.file, ...body.lastSite },
  );
}
