import { rawInValue } from '../escape/token.js';
import { toRaw } from '../markup.js';
import { noBlock, section } from '../runtime/calls.js';
import { helperCall, isHelperCall, optionsValue } from './expressions.js';
import { functionBody } from './functions.js';
import type { Code, Generator } from './generator.js';
import { tokenText } from './output.js';
import { asPath, bareName, pathValue } from './paths.js';
import { program } from './program.js';
import { bindParams, type Scope, withContext } from './scope.js';

/** Declares `options.fn` or `options.inverse`. */
function blockFunction(
  g: Generator,
  name: string,
  part: hbs.AST.Program | undefined,
  scope: Scope,
): Code {
  if (part === undefined) return [`const ${name} = ${g.constant('noBlock', noBlock)};`];
  const [context, options, frame] = ['context', 'options', 'frame'].map((stem) => g.variable(stem));
  const params = bindParams(scope, part, (index) => `${options}?.blockParams?.[${index}]`);
  const code = withContext(g, scope, context as string, { frame, loops: [], params }, (inner) =>
    program(g, part, inner),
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

  const path = asPath(block.path);
  const result = isHelperCall(g, block, scope)
    ? helperCall(g, block, scope, [fn, inverse])
    : g.call(
        section,
        pathValue(g, path, scope),
        bareName(path, scope) !== undefined,
        scope.context,
        optionsValue(g, block, scope, [fn, inverse]),
        'host',
      );
  let html = g.call(toRaw, result);
  if (start.tracks === 'value') {
    // The helper may add text of its own, or drop the block's.
    html = g.call(rawInValue, tokenText(g), html);
    g.place = g.place.union(start.settled);
  }
  return [...declarations, g.at(block), `out += ${html};`];
}
