import type { AnyNode, Text } from 'domhandler';
import { CODE, childrenOf, flowOf, isElement, keepsWhitespace } from './elements.js';

/** Leaves only the whitespace that a reader would see, as CSS does: one space between things on a line. */
export function collapse(container: AnyNode): void {
  if (isElement(container) && (keepsWhitespace(container) || CODE.has(container.name))) return;
  let isAfterSpace = true;
  let trailing: Text | undefined;

  function endLine(): void {
    if (trailing) trailing.data = trailing.data.slice(0, -1);
    trailing = undefined;
    isAfterSpace = true;
  }

  function visit(node: AnyNode): void {
    const flow = flowOf(node);
    if (node.type === 'text') {
      const text = node.data.replace(/[\t\n\f\r ]+/g, ' ');
      node.data = isAfterSpace ? text.replace(/^ /, '') : text;
      if (node.data === '') return;
      isAfterSpace = node.data.endsWith(' ');
      trailing = isAfterSpace ? node : undefined;
    } else if (!isElement(node)) {
      if (node.type === 'comment') node.data = node.data.replace(/\s+/g, ' ');
    } else if (flow === 'inline' && node.name !== 'br' && !keepsWhitespace(node)) {
      childrenOf(node).forEach(visit);
    } else {
      collapse(node);
      if (flow === 'block' || node.name === 'br') endLine();
      else if (flow !== 'unseen') [isAfterSpace, trailing] = [false, undefined];
    }
  }

  childrenOf(container).forEach(visit);
  endLine();
}
