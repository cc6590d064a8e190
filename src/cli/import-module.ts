import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../errors.js';
import { CliError } from './command.js';

/** Imports one of the user's modules, in JavaScript or TypeScript. */
export async function importModule(file: string): Promise<Record<string, unknown>> {
  try {
    if (!/\.[cm]?ts$/i.test(file)) return await import(pathToFileURL(resolve(file)).href);
    const { createJiti } = await import('jiti');
    return await createJiti(import.meta.url, { interopDefault: false }).import(resolve(file));
  } catch (error) {
    throw new CliError(`${file} could not be loaded: ${messageOf(error)}`);
  }
}
