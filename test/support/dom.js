import { parse } from 'parse5';

/** Every node of a document, in order. */
export function nodesOf(html) {
  const walk = (node) => [node, ...((node.content ?? node).childNodes ?? []).flatMap(walk)];
  return walk(parse(html));
}

/** A document's elements, their attributes' names and its comments, without any text. */
export const shapeOf = (html) =>
  nodesOf(html)
    .filter(({ nodeName }) => nodeName !== '#text')
    .map(
      ({ nodeName, attrs = [], parentNode }) =>
        `${parentNode?.nodeName}>${nodeName}[${attrs.map(({ name }) => name)}]`,
    );

export const attributeOf = (html, name) =>
  nodesOf(html)
    .flatMap(({ attrs = [] }) => attrs)
    .find((attr) => (attr.prefix ? `${attr.prefix}:${attr.name}` : attr.name) === name)?.value;

export const textOf = (html, tag) =>
  nodesOf(html)
    .find(({ nodeName }) => nodeName === tag)
    .childNodes.map(({ value }) => value)
    .join('');
