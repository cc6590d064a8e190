import { join } from 'node:path';

const installed = (path) => join(import.meta.dirname, 'node_modules', path);

/** Each runtime's program, with the arguments that make it run a file. */
export const RUNTIMES = {
  'Node 22': [installed('node22/bin/node')],
  'Node 24': [installed('node24/bin/node')],
  Bun: [installed('.bin/bun'), '--no-install'],
  Deno: [installed('.bin/deno'), 'run', '--allow-all', '--cached-only'],
};

export const workerd = installed('.bin/workerd');
