import type { Template } from '../parse/template.js';

/** All of a template's static text, and where in it each statement ends. */
interface Outline {
  text: string;
  readonly ends: Map<hbs.AST.Node, number>;
}

const REACH = 1000;
const outlines = new WeakMap<Template, Outline>();

function addProgram(outline: Outline, program: hbs.AST.Program | undefined): void {
  for (const node of program?.body ?? []) {
    if (node.type === 'ContentStatement') outline.text += (node as hbs.AST.ContentStatement).value;
    else if ('program' in node) {
      addProgram(outline, (node as hbs.AST.BlockStatement).program);
      addProgram(outline, (node as hbs.AST.BlockStatement).inverse);
    } else if (node.type !== 'CommentStatement') outline.text += '_';
    outline.ends.set(node, outline.text.length);
  }
}

/**
 * The static text after a statement, with every branch in turn and `_` for each value. It hints at
 * what the author meant; it is not what a render writes.
 */
export function textAfter(template: Template, node: hbs.AST.Node): string {
  let outline = outlines.get(template);
  if (outline === undefined) {
    outline = { text: '', ends: new Map() };
    addProgram(outline, template.program);
    outlines.set(template, outline);
  }
  const end = outline.ends.get(node) ?? outline.text.length;
  return outline.text.slice(end, end + REACH);
}
