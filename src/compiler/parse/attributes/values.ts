import { type Document, type Element, HOLDS_VALUE } from './document.js';
import { type Hole, statementsOf } from './embedded.js';
import { type Expression, isText, Nodes, type Statement } from './nodes.js';
import { decodeText } from './references.js';
import type { Attribute } from './tokens.js';

const STEP = /\.([\p{L}\p{M}\p{N}_$-]+)|\.?\[(?:([\w-]+)|"([^"\]]+)"|'([^'\]]+)')\]/uy;
const MAX_STEPS = 64;

/** The keys of `.A.b[0]`, or `undefined` if it is no path. */
function keysOf(path: string): string[] | undefined {
  const keys: string[] = [];
  for (let at = path === '.' ? 1 : 0; at < path.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const key = STEP.exec(path)?.slice(1).find(Boolean);
    if (key === undefined || keys.push(key) > MAX_STEPS) return undefined;
  }
  return keys;
}

const OPERAND = String.raw`'[^']*'|"[^"]*"|[.@][^\s=!]*`;
const COMPARISON = new RegExp(String.raw`^\?\s*(${OPERAND})\s*([=!])=\s*(${OPERAND})$`);

/** `?.a=='b'` and `?.a!=.b`, which compare as text. */
function comparisonAt(document: Document, at: number, written: string): Expression {
  const [, left, sign, right] = COMPARISON.exec(decodeText(written)) ?? [];
  if (left === undefined || right === undefined) {
    const fix =
      "Write [[ ?.a=='text' ]] or [[ ?.a!=.b ]]; for others, use g-as-template and {{gt a 1}}.";
    throw document.error(`[[ ${written.slice(0, 80)} ]] is not a comparison. ${fix}`, at);
  }
  const nodes = new Nodes(document, at);
  const operands = [left, right].map((one) =>
    /^['"]/.test(one) ? nodes.literal(one.slice(1, -1)) : expressionAt(document, at, one),
  );
  const same = nodes.values('g-same', operands);
  return sign === '=' ? same : nodes.value('not', same);
}

function expressionAt(document: Document, at: number, written: string): Expression {
  if (written.trim().startsWith('?')) return comparisonAt(document, at, written.trim());
  const [, nots = '', path = ''] = /^(!{0,2})(.*)$/s.exec(written.trim()) ?? [];
  const keys = /^[.@]/.test(path) && path !== '@' ? keysOf(path.replace(/^@/, '.')) : undefined;
  if (keys === undefined) {
    const shown = written.trim().slice(0, 80);
    const fix =
      /^\w/.test(path) && keysOf(`.${path}`)
        ? `Start it with a dot: [[ ${nots}.${path} ]].`
        : "Write [[ .A.b[0] ]], [[ . ]], [[ @locals.a ]] or [[ ?.a=='b' ]]; for a helper, use g-as-template.";
    throw document.error(`[[ ${shown} ]] is not a path. ${fix}`, at);
  }
  const nodes = new Nodes(document, at);
  const value = nodes.path(path.startsWith('@') ? '@' : './', keys);
  return [...nots].reduce<Expression>((inner) => nodes.value('not', inner), value);
}

/** The value of one attribute: text, `[[ paths ]]`, and below `as-template` also Handlebars. */
export class Value {
  readonly nodes: Nodes;
  readonly #holes: Hole[] = [];

  /** `isOrdinary` says that the attribute is no directive, and so may have brackets of its own. */
  constructor(
    readonly document: Document,
    readonly element: Element,
    readonly attribute: Attribute,
    isOrdinary = false,
  ) {
    this.nodes = new Nodes(document, attribute.start);
    const text = document.textOf(attribute.value);
    const base = attribute.value?.start ?? 0;
    if (!isOrdinary) this.#expectMeant(text);
    const opening = new RegExp(isOrdinary ? HOLDS_VALUE.source : /\[\[(?!\[)/, 'gi');
    for (let match = opening.exec(text); match; match = opening.exec(text)) {
      const start = base + match.index;
      let close = text.indexOf(']]', match.index);
      if (close === -1)
        throw document.error(
          'This [[ is never closed. Add ]], and put the value in quotes.',
          start,
        );
      // As in `[[.a[0]]]`.
      if (
        text[close + 2] === ']' &&
        /\[[^\]]*$/.test(text.slice(Math.max(match.index + 2, close - 200), close))
      )
        close++;
      const value = expressionAt(document, start, text.slice(match.index + 2, close));
      opening.lastIndex = close + 2;
      this.#holes.push({
        start,
        end: base + close + 2,
        statements: [new Nodes(document, start).print(value)],
      });
    }
  }

  #expectMeant(text: string): void {
    if (!this.element.hasMustaches && /\{\{[^{}]*\}\}/.test(text))
      this.refuse('is given {{ }}, which needs g-as-template. Add that, or write [[ .path ]].');
    // In other attributes it may well be a selector or a file's extension.
    const takesNoDot = /-(?:text|html|class|href|src|value|title|alt|id)$/i.test(
      this.attribute.name,
    );
    if (takesNoDot && /^\.[a-z_]/i.test(text) && keysOf(text))
      this.refuse(
        `is given the text "${text}". For the field, write [[ ${text} ]]; for the text, &#46;${text.slice(1)}.`,
      );
  }

  /** `convert` fits its text, which is written as an attribute's, to where it is printed. */
  statements(convert: (text: string) => string): Statement[] {
    const { value = { start: 0, end: 0 } } = this.attribute;
    const stretch = {
      ...value,
      holes: this.#holes,
      hasMustaches: this.element.hasMustaches,
      convert,
    };
    return this.nodes.program(statementsOf(this.document, stretch)).body;
  }

  /** Its text without the space around it, unless it holds a value. */
  get fixed(): string | undefined {
    const [first, second] = this.statements(decodeText);
    if (first === undefined) return '';
    return isText(first) && !second ? first.value.trim() : undefined;
  }

  /** `undefined` for a block or a partial. */
  #pieces(): (Expression | undefined)[] {
    const all = this.statements(decodeText);
    const isEdge = (node: Statement, index: number): boolean =>
      (index === 0 || index === all.length - 1) && isText(node) && node.value.trim() === '';
    return all
      .filter((node, index) => !isEdge(node, index))
      .map((node) => {
        if (isText(node)) return this.nodes.literal(node.value);
        if (node.type !== 'MustacheStatement') return undefined;
        const { path, params, hash } = node as hbs.AST.MustacheStatement;
        return params.length > 0 || hash ? { ...node, type: 'SubExpression' } : path;
      });
  }

  /** What it is, if that is one value and no text. */
  get single(): Expression | undefined {
    const [first, ...rest] = this.#pieces();
    return rest.length > 0 || first?.type === 'StringLiteral' ? undefined : first;
  }

  /** Its one value, or else its text with the values in it. */
  get expression(): Expression | undefined {
    const pieces = this.#pieces();
    if (pieces.length === 0) return this.nodes.literal('');
    if (pieces.includes(undefined)) return undefined;
    return pieces.length === 1 ? pieces[0] : this.nodes.values('g-join', pieces as Expression[]);
  }

  /** The same, with its values encoded for their places in a URL. */
  get url(): Expression | undefined {
    const pieces = this.#pieces();
    if (pieces.length < 2 || pieces.includes(undefined)) return this.expression;
    const inTurn: Expression[] = [];
    for (const piece of pieces as Expression[]) {
      // The `url` helper has encoded its own.
      const { path } = piece as { path?: hbs.AST.PathExpression };
      const isValue = piece.type !== 'StringLiteral' && path?.original !== 'url';
      if (inTurn.length % 2 !== Number(isValue)) inTurn.push(this.nodes.literal(''));
      inTurn.push(piece);
    }
    return this.nodes.values('g-url', inTurn);
  }

  get required(): Expression {
    return this.expression ?? this.refuse('takes no block. Write a value, such as {{eq a b}}.');
  }

  /** For a directive that takes data, and no text. */
  get data(): Expression {
    return (
      this.single ?? this.refuse(`takes one path, as in ${this.attribute.name}="[[ .Items ]]".`)
    );
  }

  /** The test of it, or its outcome if that is known. */
  get condition(): Expression | boolean {
    const { fixed } = this;
    if (fixed !== undefined) {
      if (/^!?(?:true|false)$/i.test(fixed)) return /^(?:true|!false)$/i.test(fixed);
      const [, not = '', path = 'path'] = /^(!?)\.?(\w[\w.]{0,80})$/.exec(fixed) ?? [];
      this.refuse(
        `is given the text "${fixed.slice(0, 80)}", which is never true. Put a path in [[ ]]: ${not}[[ .${path} ]].`,
      );
    }
    const [first, second, third] = this.#pieces();
    const isNegated = (first as hbs.AST.StringLiteral | undefined)?.value?.trim?.() === '!';
    return isNegated && second && !third
      ? this.nodes.value('g-false', second)
      : this.nodes.value('g-true', this.required);
  }

  refuse(problem: string): never {
    throw this.document.error(`${this.attribute.name} ${problem}`, this.attribute.start);
  }
}

/** Statements that run only if a condition holds. */
export function when(
  nodes: Nodes,
  condition: Expression | boolean,
  body: Statement[],
): Statement[] {
  if (typeof condition === 'boolean') return condition ? body : [];
  return [nodes.block('if', [condition], body)];
}
