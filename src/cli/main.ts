import { parseArgs } from 'node:util';
import fs from 'fs-extra';
import { messageOf, suggest } from '../errors.js';
import { packageFile } from '../support/package-file.js';
import { CliError } from './command.js';
import { COMMANDS } from './commands/index.js';
import { PROJECT_FLAGS, PROJECT_USAGE } from './project.js';

const HELP = `${[...COMMANDS.values()].map(({ usage }) => usage).join('\n\n')}

renderables --help | --version

${PROJECT_USAGE}`;

async function dispatch([name = '', ...args]: string[]): Promise<number | 'running'> {
  if (name === '--version' || name === '-v') {
    console.log(JSON.parse(fs.readFileSync(packageFile('package.json'), 'utf8')).version);
    return 0;
  }
  if (name === '' || name === 'help' || name === '--help' || name === '-h') {
    console[name ? 'log' : 'error'](HELP);
    return name ? 0 : 1;
  }
  const command = COMMANDS.get(name);
  if (!command) {
    const fix = suggest(name, COMMANDS.keys(), 'See renderables --help.');
    throw new CliError(`There is no command "${name}". ${fix}`);
  }
  const options = {
    ...PROJECT_FLAGS,
    ...command.flags,
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  if (!values.help) return (await command.load()).run(positionals, values);
  console.log(`${command.usage}\n\n${PROJECT_USAGE}`);
  return 0;
}

export async function main(args: string[]): Promise<number | 'running'> {
  try {
    return await dispatch(args);
  } catch (error) {
    console.error(`renderables: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}`);
    return 1;
  }
}
