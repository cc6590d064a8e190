import { failure } from '../../runtime/failure.js';
import { enter, leave } from '../../runtime/stack.js';
import { type Code, type Generator, indent } from './generator.js';

/** The body of a function that returns what `code` writes, and says where it failed. */
export function functionBody(g: Generator, context: string, code: Code): Code {
  const template = g.constant('template', g.template);
  const site = `${g.constant('sites', g.sites)}[at]`;
  return indent([
    'let done = "", out = "", at = 0, held;',
    `${g.call(enter)};`,
    'try {',
    ...indent(code),
    '  return host.written(done + out);',
    '} catch (error) {',
    `  throw ${g.call(failure, 'error', template, site, context, 'host', 'depth')};`,
    '} finally {',
    `  ${g.call(leave)};`,
    '}',
  ]);
}
