import { asPath, bareName, isHelperCall } from '../analyze/names.js';
import { type Code, literal } from './code.js';
import { helperCall, optionsValue } from './expressions.js';
import { functionBody } from './functions.js';
import type { Generator } from './generator.js';
import { pathValue } from './paths.js';
import { bindParams, withContext } from './scope.js';
import type { Scope } from './types.js';

/** Declares `options.fn` or `options.inverse`. */
function blockFunction(
  g: Generator,
  name: string,
  part: hbs.AST.Program | undefined,
  scope: Scope,
): Code {
  if (part === undefined) return [`const ${name} = ${g.use('noBlock')};`];
  const [context, options, frame] = ['context', 'options', 'frame'].map((stem) => g.variable(stem));
  const params = bindParams(scope, part, (index) => `${options}?.blockParams?.[${index}]`);
  const code = withContext(g, scope, context as string, { frame, loops: [], params }, (inner) =>
    g.program(part, inner),
  );
  return [
    `const ${name} = (${context}, ${options}) => {`,
    `  const ${frame} = ${options}?.data || ${scope.frame};`,
    ...functionBody(g, context as string, code),
    '};',
    `${name}.blockParams = ${part.blockParams?.length ?? 0};`,
  ];
}

/** A block of the user's helper, or a section of data. Either part may run any number of times. */
export function helperBlock(g: Generator, block: hbs.AST.BlockStatement, scope: Scope): Code {
  const start = g.place;
  const [fn, inverse] = [g.variable('fn'), g.variable('inverse')];
  const declarations = g.repeat(block, () => {
    const from = g.place;
    const first = blockFunction(g, fn, block.program, scope);
    const firstEnd = g.place;
    g.place = from;
    const second = blockFunction(g, inverse, block.inverse, scope);
    g.join(block, firstEnd, g.place);
    return [...first, ...second];
  });

  const runs = start.tracks && g.variable('runs');
  const blocks = [fn, inverse].map((name) => (runs ? `${runs}.watch(${name})` : name));
  const html = g.call('toRaw', blockResult(g, block, scope, blocks));
  if (!runs) return [...declarations, g.at(block), `out += ${html};`];

  // The helper may also add text of its own.
  if (start.tracks === 'value') g.place = g.place.union(start.settled);
  const { nameChoice, isInUrl } = start;
  return [
    ...declarations,
    g.at(block),
    `const ${runs} = new ${g.call('BlockRuns', g.token())};`,
    `out += ${runs}.finish(${html}, ${nameChoice && g.constant('name', literal(nameChoice))}, ${isInUrl});`,
  ];
}

function blockResult(
  g: Generator,
  block: hbs.AST.BlockStatement,
  scope: Scope,
  blocks: string[],
): string {
  if (isHelperCall(block, scope)) return helperCall(g, block, scope, blocks);
  const path = asPath(block.path);
  // `{{^name}}` only tests, but `{{#name}}` may loop.
  const value = pathValue(
    g,
    path,
    scope,
    block.program !== undefined && !scope.helpers.has('helperMissing'),
  );
  const options = optionsValue(g, block, scope, blocks);
  return g.call(
    'section',
    value,
    bareName(path, scope) !== undefined,
    scope.context,
    options,
    'host',
  );
}
