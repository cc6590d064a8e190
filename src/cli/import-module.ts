import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../errors.js';
import { CliError } from './command.js';
import { assertUtf8 } from './module-encoding.js';

let jiti: ReturnType<typeof import('jiti').createJiti> | undefined;

/** Imports one of the user's modules, in JavaScript or TypeScript. */
export async function importModule(file: string): Promise<Record<string, unknown>> {
  assertUtf8(file);
  try {
    if (!/\.[cm]?ts$/i.test(file)) return await import(pathToFileURL(resolve(file)).href);
    // One instance, so that modules which several files import are loaded once.
    jiti ??= (await import('jiti')).createJiti(resolve(file), {
      interopDefault: false,
      tsconfigPaths: true,
    });
    return await jiti.import(resolve(file));
  } catch (error) {
    throw new CliError(`${file} could not be loaded: ${messageOf(error)}`, { cause: error });
  }
}
