import { selectAll } from 'css-select';
import type { AnyNode, Element, ParentNode } from 'domhandler';
import { parse, parseFragment } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import { childrenOf, isElement, keepsWhitespace } from './elements.js';
import { printNodes } from './print-html.js';
import type { Mask } from './snapshot.js';
import { collapse } from './whitespace.js';

const MASKED = '[masked]';

export const isDocument = (html: string): boolean =>
  /^\s*(?:<!--(?:(?!-->).)*-->\s*)*<(?:!doctype|html|head|body)[\s>]/is.test(html);

/** A fragment is parsed as a template's content, where table rows stay rows. */
function parseHtml(html: string): ParentNode {
  const options = { treeAdapter: adapter, scriptingEnabled: false };
  return isDocument(html) ? parse(html, options) : parseFragment(html, options);
}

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

/** HTML in one layout, whatever its source's was. `stabilise` is given every piece of text. */
export function format(
  html: string,
  selector: string | undefined,
  masks: readonly Mask[],
  stabilise: (text: string) => string,
): string {
  const root = parseHtml(html);
  for (const mask of masks) {
    if (typeof mask === 'string' || mask instanceof RegExp) continue;
    for (const element of select(mask.selector, root)) {
      element.children = [];
      adapter.insertText(element, MASKED);
    }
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
