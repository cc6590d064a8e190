// The package's own factories reach a project as declarations, which do not say what they return.
import type { Code } from '../code/code.js';
import type { Node } from '../code/syntax.js';
import type { Reader } from './reader.js';
import { bagOf, LOST, later, text, type Value } from './value.js';

const NAMED_AS_CALLED =
  /^(?:Badge|Button|Card|Chart|Confirm|Details|Form|Grid|Heading|Link|Page|Shell|Stat|Tabs)$/;

/** The name of the package's function that a call is to. */
export function ownFunction(code: Code, call: Node): string | undefined {
  const callee = call.expression as Node;
  if (!code.syntax.is(callee, 'Identifier', 'PropertyAccessExpression')) return undefined;
  const declaration = code.declarationOf(callee);
  const file = declaration?.getSourceFile().fileName ?? '';
  const isOwn = /\/dist\/types\/(?:admin|compose|engine|http|index|runtime)\b.*\.d\.ts$/.test(file);
  return isOwn ? declaration?.name?.text : undefined;
}

export function ownResult(reader: Reader, name: string, args: readonly Value[]): Value | undefined {
  const [first = [], second = []] = args;
  const named = (value: Value): Value => bagOf({ name: value }, LOST);
  if (name === 'defineRenderable') return first;
  if (name === 'DataTable') return named(text('Table'));
  if (name === 'Field' || name === 'Rows')
    return named(later(() => reader.madeField(second, 'name')));
  return NAMED_AS_CALLED.test(name) ? named(text(name)) : undefined;
}
