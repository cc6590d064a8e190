import fs from 'fs-extra';
import type { Renderable } from '../compose/types.js';
import { messageOf } from '../errors.js';
import { decode } from '../loader/decode.js';
import { readFile } from '../loader/roots.js';
import { checkTree } from './check-tree.js';
import { CliError } from './command.js';
import { importModule } from './import-module.js';

const MAX_BYTES = 64 * 2 ** 20;

function parseJson(file: string): unknown {
  const text = decode(readFile(file, MAX_BYTES), file);
  if (text.trim() === '') throw new CliError(`${file} is empty. It should hold a JSON object.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const position = /at position (\d+)/.exec(message)?.[1];
    const lines = text.slice(0, Number(position)).split('\n');
    const where = position ? `:${lines.length}:${(lines.at(-1) as string).length + 1}` : '';
    throw new CliError(
      `${file}${where}: not valid JSON: ${message.replace(/ in JSON at position.*/s, '')}`,
    );
  }
}

async function defaultExport(file: string): Promise<Renderable> {
  const module = (await importModule(file)).default;
  // CommonJS that was compiled from a module keeps its default export one level down.
  const exported = Object(module).__esModule ? Object(module).default : module;
  if (exported === undefined) {
    throw new CliError(
      `${file} has no default export. Export a Renderable, or a function that gives one.`,
    );
  }
  if (typeof exported !== 'function') return exported;
  return /^class\b/.test(String(exported)) ? new exported() : exported();
}

export async function readTree(file: string): Promise<Renderable> {
  if (!fs.existsSync(file)) throw new CliError(`${file} does not exist.`);
  if (/\.[cm]?[jt]s$/i.test(file)) return defaultExport(file);
  const tree = parseJson(file);
  const problem = checkTree(tree);
  if (problem) throw new CliError(`${file}: ${problem.member} ${problem.message}`);
  return tree as Renderable;
}
