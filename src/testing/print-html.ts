import type { AnyNode, Element } from 'domhandler';
import { CODE, childrenOf, flowOf, isElement, keepsWhitespace, VOID } from './elements.js';

// This layout is what snapshot files hold, so it must not change between releases.

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\u00a0': '&nbsp;',
  '\r': '&#13;',
};
const escaped = (text: string, special: RegExp): string =>
  text.replace(special, (char) => REFERENCES[char] as string);

const LISTS = new Set(['class', 'style', 'srcset', 'sizes', 'rel', 'd', 'points']);

function withoutIndentation(name: string, value: string): string {
  if (LISTS.has(name)) return value.trim().replace(/\s+/g, ' ');
  return /^(?:value|title|placeholder|srcdoc)$/.test(name)
    ? value
    : value.replace(/\n[ \t]+/g, '\n');
}

function startTag(element: Element): string {
  const attributes = Object.entries(element.attribs)
    .filter(([name]) => name !== 'nonce')
    .map(([name, value]) => {
      const prefix = element['x-attribsPrefix']?.[name];
      return [prefix ? `${prefix}:${name}` : name, withoutIndentation(name, value)] as const;
    })
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) =>
      value === '' ? ` ${name}` : ` ${name}="${escaped(value, /[&"\u00a0\r]/g)}"`,
    );
  return `<${element.name}${attributes.join('')}>`;
}

/** Code without the indentation that all its lines share. */
function codeLines(code: string): string[] {
  const lines = code
    .replace(/^\s*\n|\s+$/g, '')
    .split('\n')
    .map((line) => line.trimEnd());
  const margin = lines.reduce(
    (least, line) => (line ? Math.min(least, line.search(/\S/)) : least),
    Number.POSITIVE_INFINITY,
  );
  return lines.map((line) => line.slice(margin));
}

function verbatim(node: AnyNode): string {
  if (!isElement(node)) return print(node, '');
  const content = childrenOf(node).map(verbatim).join('');
  // A parser drops a first line end here, so one that counts needs another before it.
  const lead = /^(?:pre|textarea)$/.test(node.name) && content.startsWith('\n') ? '\n' : '';
  return VOID.has(node.name) ? startTag(node) : `${startTag(node)}${lead}${content}</${node.name}>`;
}

const isEmptyText = (node: AnyNode): boolean => node.type === 'text' && node.data === '';
const isBlock = (node: AnyNode | undefined): boolean =>
  node !== undefined && flowOf(node) === 'block';
const isSpace = (node: AnyNode | undefined): boolean => node?.type === 'text' && node.data === ' ';

/** Splits siblings into lines. A line ends only where a line end means the same: at a block or a space. */
function linesOf(nodes: AnyNode[]): AnyNode[][] {
  const lines: AnyNode[][] = [[]];
  for (const [index, node] of nodes.entries()) {
    const line = lines.at(-1) as AnyNode[];
    const flow = flowOf(node);
    const isAlone =
      flow === 'block' || (flow === 'unseen' && (line.length === 0 || endsRun(nodes, index)));
    if (isAlone) lines.push([node], []);
    else if (isSpace(node) && line.length > 0 && !endsRun(nodes, index + 1)) lines.push([]);
    else line.push(node);
  }
  return lines.filter((line) => line.length > 0);
}

/** Whether nothing visible follows on the line. */
function endsRun(nodes: AnyNode[], from: number): boolean {
  let index = from;
  while (index < nodes.length && flowOf(nodes[index] as AnyNode) === 'unseen') index++;
  return index === nodes.length || flowOf(nodes[index] as AnyNode) === 'block';
}

const indented = (lines: AnyNode[][], indent: string): string =>
  lines.map((line) => indent + line.map((node) => print(node, indent)).join('')).join('\n');

function print(node: AnyNode, indent: string): string {
  if (node.type === 'text') return escaped(node.data, /[&<>\u00a0\r]/g);
  if (node.type === 'comment') return `<!--${node.data}-->`;
  if (!isElement(node)) return 'data' in node ? `<${node.data.replace(/ ""$/, '')}>` : '';
  if (VOID.has(node.name) || keepsWhitespace(node)) return verbatim(node);

  const [start, end, inner] = [startTag(node), `</${node.name}>`, `${indent}  `];
  const children = childrenOf(node).filter((child) => !isEmptyText(child));
  if (CODE.has(node.name)) {
    const lines = codeLines(children.map((child) => ('data' in child ? child.data : '')).join(''));
    return lines.length === 1
      ? start + lines[0] + end
      : `${start}\n${lines.map((line) => line && inner + line).join('\n')}\n${indent}${end}`;
  }
  const hasBlock = children.some(isBlock);
  if (flowOf(node) === 'inline' || (!hasBlock && (node.name === 'td' || node.name === 'th'))) {
    // Its edges may touch the text around it, so only a block's own edges can take a line end.
    const parts = children.map(
      (child, index) =>
        (isBlock(child) || isBlock(children[index - 1]) ? `\n${inner}` : '') +
        print(child, hasBlock ? inner : indent),
    );
    return start + parts.join('') + (isBlock(children.at(-1)) ? `\n${indent}` : '') + end;
  }
  const lines = linesOf(children);
  if (!hasBlock && lines.length <= 1)
    return start + children.map((child) => print(child, indent)).join('') + end;
  return `${start}\n${indented(lines, inner)}\n${indent}${end}`;
}

/** Prints nodes whose whitespace has been collapsed, a block to a line. */
export const printNodes = (nodes: AnyNode[]): string =>
  indented(linesOf(nodes.filter((node) => !isEmptyText(node))), '');
