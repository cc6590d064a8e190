import { type Code, indent } from './code.js';
import type { Generator } from './generator.js';

/** The body of a function that returns what `code` writes, and says where it failed. */
export function functionBody(g: Generator, context: string, code: Code): Code {
  return indent([
    'let done = "", out = "", at = 0, held;',
    `${g.call('enter')};`,
    'try {',
    ...indent(code),
    '  return host.written(done + out);',
    '} catch (error) {',
    `  throw ${g.call('failure', 'error', 'template', 'sites[at]', context, 'host', 'depth')};`,
    '} finally {',
    `  ${g.call('leave')};`,
    '}',
  ]);
}
