import { distance } from 'fastest-levenshtein';
import { suggest } from '../../../errors.js';
import type { Attribute, Fault } from './tokens.js';

const NAMES = `as-template as-unsafe-template class define define-slot href if ignore inner-html
  inner-repeat inner-text inner-use outer-repeat outer-text override-att src trans use use-slot with`.split(
  /\s+/,
);

const SETS_ATTRIBUTE = /^att(?:if)?-./;

/** An element's directives, by their names in lower case and without a prefix. */
export type Directives = ReadonlyMap<string, Attribute>;

/** The name of the directive that an attribute is, or is meant to be. */
export const directiveOf = ({ name }: Attribute): string | undefined =>
  /^(?:data-)?g-(.*)/is.exec(name)?.[1]?.toLowerCase();

const isKnown = (name: string): boolean => NAMES.includes(name) || SETS_ATTRIBUTE.test(name);

/** Other tools have `data-g-…` attributes too, and those alone do not make a file a template. */
export function isMeant(attribute: Attribute, source: string): boolean {
  const name = directiveOf(attribute);
  if (name === undefined) return false;
  if (isKnown(name) || /^g/i.test(attribute.name)) return true;
  if (/\[\[ *[.@]/.test(source.slice(attribute.start, attribute.end))) return true;
  const slips = name.length > 6 ? 2 : 1;
  return (
    name.length > 2 && name.length < 24 && NAMES.some((known) => distance(name, known) <= slips)
  );
}

export function directivesOf(attributes: readonly Attribute[]): Directives {
  const found = new Map<string, Attribute>();
  for (const attribute of attributes) {
    const name = directiveOf(attribute);
    if (name === undefined) continue;
    const first = found.get(name);
    const isLonger = first && name !== 'define' && attribute.name.length > first.name.length;
    if (!first || isLonger) found.set(name, attribute);
  }
  return found;
}

const CLASHES = [
  ['outer-repeat', 'inner-repeat'],
  ['use', 'inner-use'],
  ['use', 'outer-text'],
  ['use', 'trans'],
] as const;

function misspelt(name: string, { name: written }: Attribute): string {
  const prefix = written.slice(0, written.length - name.length);
  if (/^(?:else(?:-?if)?|el(?:s?if)|unless)$/.test(name))
    return `There is no directive "${written}". Test for the opposite: ${prefix}if="![[ .path ]]".`;
  if (/^(?:for|each|for-?each|range)$/.test(name))
    return `There is no directive "${written}". Write ${prefix}outer-repeat="[[ .items ]]".`;
  const target = name.replace(/^[^-]*-?/, '') || 'name';
  const known = [...NAMES, `att-${target}`, `attif-${target}`].map((one) => prefix + one);
  const near = known.filter(
    (one) => one.endsWith(`-${name}`) || distance(one, written.toLowerCase().slice(0, 200)) <= 3,
  );
  const fix = suggest(written, near, `To set an attribute, write ${prefix}att-${name || 'name'}.`);
  return `There is no directive "${written}". ${fix}`;
}

/** What is wrong with an element's directives, whatever their values. */
export function faultOf(directives: Directives, isVoid: boolean): Fault | undefined {
  for (const [name, attribute] of directives) {
    const fault = (reason: string): Fault => ({ reason, at: attribute.start });
    if (!isKnown(name)) return fault(misspelt(name, attribute));
    if (name === 'as-unsafe-template')
      return fault(
        `${attribute.name} would turn escaping off. Use g-as-template, with {{{value}}} for HTML that you trust.`,
      );
    const [other] = CLASHES.find((pair) => pair[1] === name && directives.has(pair[0])) ?? [];
    if (other)
      return fault(
        `g-${other} and g-${name} cannot share an element. Put one on an element around it.`,
      );
    if (name === 'override-att' && !directives.has('use') && !directives.has('inner-use'))
      return fault(
        `${attribute.name} needs g-use beside it. To set an attribute here, use g-att-….`,
      );
    const keepsTag = !['use', 'trans', 'use-slot', 'ignore'].some((one) => directives.has(one));
    if (isVoid && keepsTag && /^(?:inner-|define-slot)/.test(name))
      return fault(
        `This element has no content for ${attribute.name}. Use g-att-… or g-outer-text.`,
      );
  }
  return undefined;
}
