import type { Element } from 'domhandler';
import { adapter } from 'parse5-htmlparser2-tree-adapter';

/** The admin gives each form a new token, so that sending it twice has its effect once. */
const TOKEN = '_once';

function withoutToken(url: string): string {
  const [, path, query, hash] = /^([^?#]*)\?([^#]*)(.*)$/s.exec(url) ?? [];
  if (query === undefined) return url;
  const pairs = query.split('&');
  const kept = pairs.filter((pair) => !pair.startsWith(`${TOKEN}=`));
  return `${path}${kept.length > 0 ? '?' : ''}${kept.join('&')}${hash}`;
}

/** Joins the texts on both sides, as if the element had never been written. */
function remove(element: Element): void {
  const { prev, next } = element;
  adapter.detachNode(element);
  if (prev?.type !== 'text' || next?.type !== 'text') return;
  prev.data += next.data;
  adapter.detachNode(next);
}

/** Takes the token out of a form or a control, or removes the control if it is the token's own. */
export function removeFormToken(element: Element): void {
  const { name, attribs } = element;
  if (name === 'input' && attribs.name === TOKEN && attribs.type?.toLowerCase() === 'hidden')
    remove(element);
  const attribute = name === 'form' ? 'action' : 'formaction';
  const url = attribs[attribute];
  if (!url) return;
  const rest = withoutToken(url);
  if (rest === '') delete attribs[attribute];
  else attribs[attribute] = rest;
}
