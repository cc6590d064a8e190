import { selectAll } from 'css-select';
import type { AnyNode, Element, ParentNode } from 'domhandler';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import { childrenOf, isElement, keepsWhitespace, VOID } from './elements.js';
import { removeFormToken } from './form-token.js';
import { parseHtml } from './parse-html.js';
import { printNodes } from './print-html.js';
import type { Mask } from './snapshot.js';
import { collapse } from './whitespace.js';

const MASKED = '[masked]';

export function maskText(text: string, masks: readonly Mask[]): string {
  return masks.reduce<string>((masked, mask) => {
    if (mask instanceof RegExp)
      return masked.replace(
        new RegExp(mask, `${mask.flags.replace(/[gy]/g, '')}g`),
        (found) => found && MASKED,
      );
    return typeof mask === 'string' && mask !== '' ? masked.replaceAll(mask, MASKED) : masked;
  }, text);
}

function rewrite(node: AnyNode, change: (text: string) => string): void {
  if (node.type === 'text' || node.type === 'comment') node.data = change(node.data);
  if (isElement(node))
    for (const [name, value] of Object.entries(node.attribs)) node.attribs[name] = change(value);
  for (const child of childrenOf(node)) rewrite(child, change);
}

const isPreformatted = (node: ParentNode | null): boolean =>
  node !== null && ((isElement(node) && keepsWhitespace(node)) || isPreformatted(node.parent));

const select = (selector: string, root: ParentNode): Element[] =>
  selectAll<AnyNode, Element>(selector, root);

/** A selector does not look into a template's content, which is a tree of its own. */
const withTemplates = (node: ParentNode): ParentNode[] => [
  node,
  ...select('template', node).flatMap(({ children }) => withTemplates(children[0] as ParentNode)),
];

function hide(element: Element): void {
  if (VOID.has(element.name)) {
    for (const name of ['value', 'content', 'src'])
      if (name in element.attribs) element.attribs[name] = MASKED;
  } else {
    element.children = [];
    adapter.insertText(element, MASKED);
  }
}

/** HTML in one layout, whatever its source's was. `stabilise` is given every piece of text. */
export function format(
  html: string,
  selector: string | undefined,
  masks: readonly Mask[],
  stabilise: (text: string) => string,
): string {
  const root = parseHtml(html);
  for (const tree of withTemplates(root))
    select('form, input, button', tree).forEach(removeFormToken);
  for (const mask of masks) {
    if (typeof mask === 'string' || mask instanceof RegExp) continue;
    for (const element of withTemplates(root).flatMap((tree) => select(mask.selector, tree)))
      hide(element);
  }
  const chosen = selector === undefined ? undefined : select(selector, root);
  if (chosen?.length === 0)
    throw new Error(`Nothing matches the selector "${selector}", so the snapshot would be empty.`);
  for (const node of [root, ...(chosen ?? [])]) if (!isPreformatted(node.parent)) collapse(node);
  rewrite(root, (text) => maskText(stabilise(text), masks));
  return chosen
    ? chosen.map((element) => printNodes([element])).join('\n')
    : printNodes(childrenOf(root));
}
