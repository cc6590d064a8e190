// The statements that only attribute templates have.
import { literalName } from '../analyze/names.js';
import { type Code, literal } from './code.js';
import { either, sameContext } from './control.js';
import { argument } from './expressions.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

/** `define-slot` */
export function outlet(g: Generator, node: hbs.AST.MustacheStatement, scope: Scope): Code {
  const given = node.params[0] as hbs.AST.Expression;
  const name = literalName(given);
  if (name !== undefined && name !== 'content') g.slots.push([name, g.place]);
  g.lookUp('child', undefined);
  const html = `host.outlet(${argument(g, given, scope)}, ${g.lookUp('slot', name)})`;
  g.place = g.place.settled;
  return [g.at(node), `out += ${html} ?? "";`];
}

/** One attribute of a root, unless the caller overrides it; or, without a block, the caller's others. */
export function overridden(
  g: Generator,
  node: hbs.AST.MustacheStatement | hbs.AST.BlockStatement,
  scope: Scope,
): Code {
  const names = node.params.map(literalName);
  const isOwn = 'program' in node;
  const html = g.variable('html');
  const place = g.lookUp('attribute', isOwn ? names[0] : undefined);
  const print = (): Code => {
    // A caller hands over whole attributes, each with the space before it, or none.
    g.place = [' a', ' a=""'].reduce((all, text) => all.union(g.place.write(text).end), g.place);
    return [`out += ${html};`];
  };
  return [
    g.at(node),
    `const ${html} = host.overrides(${g.constant('names', literal(names))}, ${isOwn}, ${place});`,
    ...either(g, node, `${html} !== undefined`, print, () =>
      isOwn ? sameContext(g, node.program, scope) : [],
    ),
  ];
}
