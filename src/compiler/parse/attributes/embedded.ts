import { RenderError } from '../../../errors.js';
import { checkNesting, explain, parse } from '../syntax.js';
import type { Document } from './document.js';
import { indexAtMost, Lines } from './lines.js';
import { isText, Nodes, type Statement } from './nodes.js';
import type { Span } from './tokens.js';

/** A stretch of the source that has been lowered already. */
export interface Hole extends Span {
  readonly statements: Statement[];
}

export interface Stretch extends Span {
  readonly holes: readonly Hole[];
  /** Whether what is between the holes is Handlebars. */
  readonly hasMustaches: boolean;
  /** Turns its text into that for the place where it is printed. */
  readonly convert?: ((text: string) => string) | undefined;
}

/** Unicode keeps it for such use inside a program. */
const MARK = '\ufdd0';

/** A field with a dot before it, a trim mark or a comment, as Go writes them. */
const GO_TAG =
  /(?<!\\)\{\{(?!!)(?:-\s|\/\*|(?:[^{}"']|"[^"]{0,80}"){0,200}?(?:(?<=[\s({])\.[a-z_]|:=))/i;

const NOT_GO =
  'This is Go template syntax, but g-as-template holds Handlebars. Write {{Name}} for {{ .Name }}, ' +
  '{{#if A}}…{{/if}} for {{ if .A }}…{{ end }}, and {{#each A}}…{{/each}} for {{ range .A }}.';

/** Handlebars would read `if .A` as the field `if.A`, and `$.A` as a field of `$`. */
function isGoCall(node: hbs.AST.Node, source: string, lines: Lines): boolean {
  if (node.type !== 'PathExpression') return false;
  const [start, end] = [node.loc.start, node.loc.end].map(({ line, column }) =>
    lines.offsetOf({ line, column: column + 1 }),
  );
  return /(?:\s|^\$)\./.test(source.slice(start, end).replace(/\[[^\]]*\]?/g, ''));
}

function gapsOf({ start, end, holes }: Stretch): Span[] {
  return [...holes, undefined].map((hole, index) => ({
    start: holes[index - 1]?.end ?? start,
    end: hole?.start ?? end,
  }));
}

export function statementsOf(document: Document, stretch: Stretch): Statement[] {
  const { holes, convert = String } = stretch;
  const gaps = gapsOf(stretch);
  if (stretch.hasMustaches && gaps.some((gap) => document.textOf(gap).includes('{{')))
    return withHandlebars(document, stretch, gaps);
  return gaps.flatMap((gap, index) => [
    new Nodes(document, gap.start).text(convert(document.textOf(gap))),
    ...(holes[index]?.statements ?? []),
  ]);
}

/** A block may open before a hole and close after it, so the parser reads all, with a mark for each hole. */
function withHandlebars(
  document: Document,
  { holes, convert = String }: Stretch,
  gaps: Span[],
): Statement[] {
  let masked = '';
  const starts = gaps.map((gap, index) => {
    const [start, text] = [masked.length, document.textOf(gap)];
    if (text.includes(MARK))
      throw document.error('U+FDD0 is no character. Remove it.', gap.start + text.indexOf(MARK));
    masked += index < holes.length ? `${text}${MARK}${index}${MARK}` : text;
    return start;
  });
  const lines = new Lines(masked);
  const offsetOf = (line = 1, column = 1): number => inSource(lines.offsetOf({ line, column }));
  function inSource(offset: number): number {
    const index = indexAtMost(starts, offset);
    const { start, end } = gaps[index] as Span;
    return Math.min(end, start + Math.max(0, offset - (starts[index] as number)));
  }

  let program: hbs.AST.Program;
  try {
    checkNesting(masked, document.file);
    program = parse(masked);
  } catch (cause) {
    const go = GO_TAG.exec(masked);
    if (go) throw document.error(NOT_GO, inSource(go.index));
    const { reason, line, column } = cause instanceof RenderError ? cause : explain(cause, masked);
    throw document.error(reason.replace(/\ufdd0\d*\ufdd0?/g, '…'), offsetOf(line, column));
  }

  const programs: hbs.AST.Program[] = [];
  const nodes = new Set<hbs.AST.Node>([program]);
  const places = new Map<hbs.AST.Node, Nodes>();
  for (const node of nodes) {
    for (const value of Object.values(node).flat())
      if (typeof value?.type === 'string') nodes.add(value);
    const { line = 1, column = 0 } = node.loc?.start ?? {};
    if (isGoCall(node, masked, lines)) throw document.error(NOT_GO, offsetOf(line, column + 1));
    const here = new Nodes(document, offsetOf(line, column + 1));
    places.set(node, here);
    node.loc = here.loc;
    if (node.type === 'Program') programs.push(node as hbs.AST.Program);
  }
  for (const one of programs) {
    const body = one.body.flatMap((node) => {
      if (!isText(node)) return node;
      const here = places.get(node) as Nodes;
      return node.value
        .split(MARK)
        .flatMap((text, index) =>
          index % 2 ? (holes[Number(text)]?.statements ?? []) : here.text(convert(text)),
        );
    });
    one.body = (places.get(one) as Nodes).program(body).body;
  }
  return program.body;
}
