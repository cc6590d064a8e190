import type { AnyNode, Element } from 'domhandler';

// How browsers lay elements out by default, which decides where a reader can see whitespace.

const setOf = (names: string): ReadonlySet<string> => new Set(names.trim().split(/\s+/));

const BLOCKS = setOf(`
  address article aside blockquote body caption center col colgroup dd details dialog div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol
  optgroup option p pre search section summary table tbody td tfoot th thead tr ul`);

/** Inline, but laid out as one box. */
const BOXES = setOf(
  'audio button canvas embed iframe img input math meter object progress select svg textarea video',
);

const UNSEEN = setOf('base datalist link meta script source style template title track');

export const VOID = setOf('area base br col embed hr img input link meta source track wbr');

/** Their text is not HTML, and so is not escaped. */
export const CODE = setOf('script style xmp iframe noembed noframes');

export type Flow = 'block' | 'box' | 'inline' | 'unseen';

export const isElement = (node: AnyNode): node is Element => 'attribs' in node;

const isSvg = ({ namespace }: Element): boolean => namespace?.endsWith('svg') ?? false;

export function flowOf(node: AnyNode): Flow {
  if (!isElement(node))
    return node.type === 'text' ? 'inline' : node.type === 'comment' ? 'unseen' : 'block';
  const { name, attribs } = node;
  if (isSvg(node) && name !== 'svg') return name === 'tspan' || name === 'a' ? 'inline' : 'block';
  if (UNSEEN.has(name) || (name === 'input' && attribs.type === 'hidden')) return 'unseen';
  if (BLOCKS.has(name)) return 'block';
  return BOXES.has(name) ? 'box' : 'inline';
}

export const keepsWhitespace = ({ name, attribs }: Element): boolean =>
  name === 'pre' ||
  name === 'textarea' ||
  /white-space\s*:\s*(?:pre|break-spaces)/i.test(attribs.style ?? '');

/** A template's content is a fragment of its own. */
export const childrenOf = (node: AnyNode): AnyNode[] =>
  'children' in node
    ? node.children.flatMap((child) => (child.type === 'root' ? child.children : [child]))
    : [];
