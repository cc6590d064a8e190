import type { AnyNode, ParentNode } from 'domhandler';
import { parse, parseFragment } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import { childrenOf, isElement } from './elements.js';

export const isDocument = (html: string): boolean =>
  /^\s*(?:<!--(?:(?!-->).)*-->\s*)*<(?:!doctype|html|head|body)[\s>]/is.test(html);

const TAGS =
  /<!--[\s\S]*?-->|<(script|style|textarea|title)\b[\s\S]*?<\/\1|<(\/?)([a-z][^\s/>]*)(?:"[^"]*"|'[^']*'|[^"'>])*>/gi;
const TABLE_PART = /^(?:t[rdh]|tbody|thead|tfoot|caption|colgroup)$/;
const SHELTER = 'data-renderables-shelter';

/** The parser drops table parts that are outside a table, unless they come first in a template. */
function shelterTableParts(html: string): string {
  let tables = 0;
  let sheltered: string | undefined;
  return html.replace(TAGS, (tag, _raw, slash, given = '') => {
    const name = given.toLowerCase();
    if (name === 'table' || name === 'template') tables = Math.max(0, tables + (slash ? -1 : 1));
    if (tables > 0 || !TABLE_PART.test(name) || (slash ? name !== sheltered : sheltered))
      return tag;
    sheltered = slash ? undefined : name;
    return slash ? `${tag}</template>` : `<template ${SHELTER}>${tag}`;
  });
}

function unshelter(node: AnyNode): AnyNode[] {
  if (isElement(node) && SHELTER in node.attribs) return childrenOf(node).flatMap(unshelter);
  if ('children' in node) {
    const children = node.children.flatMap(unshelter);
    node.children = [];
    for (const child of children)
      adapter.appendChild(node, Object.assign(child, { prev: null, next: null }));
  }
  return [node];
}

/** A document, or a fragment in which rows stay rows. */
export function parseHtml(html: string): ParentNode {
  const options = { treeAdapter: adapter, scriptingEnabled: false };
  if (isDocument(html)) return parse(html, options);
  const fragment = parseFragment(shelterTableParts(html), options);
  unshelter(fragment);
  return fragment;
}
