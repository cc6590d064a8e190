import type { Node } from '../code/syntax.js';
import { ITERATES } from './natives.js';
import type { Reader } from './reader.js';
import type { Evaluation, Scope } from './scope.js';
import { later, NUMBER, type Value } from './value.js';

export interface Caller {
  readonly node: Node;
  args(scope: Scope): Value[];
}

export interface Callers {
  readonly known: readonly Caller[];
  /** Whether it is also called from where that cannot be seen. */
  readonly escapes: boolean;
}

const NOT_A_USE =
  /^(?:TypeQuery|TypeReference|QualifiedName|ExportAssignment|ExpressionWithTypeArguments)$/;

/** Who calls a function, or makes instances of a class. */
export function callersOf(
  evaluation: Evaluation,
  reader: Reader,
  target: Node,
  root: Scope,
): Callers {
  const { code } = reader;
  const { syntax } = code;
  const known: Caller[] = [];
  let escapes = false;

  const isExport = (node: Node): boolean =>
    /^(?:module\.)?exports\b/.test(syntax.dotted(node.parent.left)) ||
    (syntax.is(node.parent, 'ShorthandPropertyAssignment') && isExport(node.parent.parent));

  function use(mention: Node): void {
    const node = syntax.outer(mention);
    const { parent } = node;
    const method = parent.arguments?.[0] === node ? parent.expression : undefined;
    const name = method?.name?.text ?? '';
    if (parent.expression === node && parent.arguments) {
      known.push({ node: parent, args: (scope) => evaluation.argumentsOf(parent, scope) });
    } else if (ITERATES.test(name) || name === 'then') {
      const args = (scope: Scope): Value[] => {
        const receiver = evaluation.value(method?.expression as Node, scope);
        return name === 'then' ? [receiver] : [later(() => reader.items(receiver)), NUMBER];
      };
      known.push({ node: parent, args });
    } else if (
      !isExport(node) &&
      !syntax.is(parent, 'PropertyAccessExpression', 'BinaryExpression')
    ) {
      escapes = true;
    } else if (
      /^(?:call|apply|bind)$/.test(parent.name?.text ?? '') ||
      (parent.right === node && !isExport(node))
    ) {
      escapes ||= !syntax.is(parent.operatorToken, 'InstanceOfKeyword');
    }
  }

  const holder = syntax.outer(target).parent;
  const isNamed = syntax.is(
    holder,
    'VariableDeclaration',
    'PropertyAssignment',
    'PropertyDeclaration',
  );
  const isDeclared = syntax.is(
    target,
    'FunctionDeclaration',
    'MethodDeclaration',
    'ClassDeclaration',
  );
  const isAssigned = holder.right !== undefined && syntax.isAssignment(holder);
  if (!isNamed && !isDeclared && !isAssigned && !syntax.is(holder, 'ExportAssignment')) use(target);

  const names = [
    target.name?.text,
    isNamed ? syntax.keyOf(holder) : syntax.lastName(isAssigned ? holder.left : undefined),
  ];
  const isDefault = (node: Node): boolean =>
    syntax.is(node.parent, 'ExportAssignment') ||
    syntax.dotted(node.parent.left) === 'module.exports';
  const own = names.flatMap((name) => (name && name !== 'exports' ? code.mentions(name) : []));
  const isDefaultExport =
    syntax.hasModifier(target, 'DefaultKeyword') || [target, ...own].some(isDefault);
  const isMember =
    !syntax.is(holder, 'VariableDeclaration') &&
    !syntax.is(target, 'FunctionDeclaration', 'ClassDeclaration');

  const statement = syntax.is(holder, 'VariableDeclaration') ? holder.parent.parent : target;
  const isLocal = !isMember && !syntax.is(statement.parent, 'SourceFile');

  for (const mention of new Set([...own, ...(isDefaultExport ? code.mentions('default') : [])])) {
    if (NOT_A_USE.test(syntax.kindOf(mention.parent)) || mention.parent.left === mention) continue;
    // Beside the unknown callers of a member, its known ones tell little, and its name may be a common one.
    if (isMember && escapes) break;
    if (isLocal && (mention.name || mention.getSourceFile() !== target.getSourceFile())) continue;
    const declaration = code.declarationOf(mention);
    if (declaration === target || declaration === holder) {
      use(mention);
      continue;
    }
    // Any other way to it, such as through a parameter, has counted as an escape where it began.
    const isOther =
      declaration &&
      (!code.isOwn(declaration) ||
        declaration.body ||
        syntax.is(declaration, 'Parameter', 'VariableDeclaration'));
    if (isOther && !syntax.isClass(declaration.parent)) continue;
    if (
      declaration &&
      code.isOwn(declaration) &&
      isMember &&
      mention.name &&
      !syntax.is(declaration, 'ShorthandPropertyAssignment')
    ) {
      escapes = true;
      continue;
    }
    if (declaration && !code.isOwn(declaration)) continue;
    const shapes = reader.made(evaluation.value(mention, root));
    if (shapes.some((shape) => shape.kind === 'function' && shape.node === target)) use(mention);
    // A call through an interface may reach it.
    else if (
      isMember &&
      mention.name &&
      shapes.some(({ kind }) => kind === 'unknown' || kind === 'typed')
    )
      escapes = true;
  }
  if (syntax.isClass(target) && code.familyOf(target).length > 1) escapes = true;
  return { known, escapes: escapes || known.length === 0 };
}
