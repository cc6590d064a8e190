import { attributeKind } from '../../../html/context/names.js';
import { directiveOf } from './directives.js';
import { type Document, type Element, HOLDS_VALUE } from './document.js';
import { statementsOf } from './embedded.js';
import { type Expression, Nodes, type Statement } from './nodes.js';
import type { Attribute } from './tokens.js';
import { Value, when } from './values.js';

/** Attributes that are on by being there, whatever their value. */
const FLAGS = `allowfullscreen async autofocus autoplay checked controls default defer disabled
  formnovalidate hidden inert ismap itemscope loop multiple muted nomodule novalidate open playsinline
  readonly required reversed selected`.split(/\s+/);

/** One attribute of the tag that is printed, and all that has a say in it. */
interface Planned {
  /** As it is written. */
  readonly name: string;
  /** The first that names it, whose place it takes. */
  readonly first: Attribute;
  sample?: Attribute;
  setter?: Attribute;
  test?: Attribute;
}

export interface Printed {
  readonly name: string;
  /** In lower case. */
  readonly key: string;
  /** With the space before it. */
  readonly statements: Statement[];
  /** The directive that sets it, if one does. */
  readonly directive: Attribute | undefined;
  /** As a component's argument. */
  argument(): Expression | undefined;
}

function plan({ tag, directives }: Element): Map<string, Planned> {
  const planned = new Map<string, Planned>();
  for (const attribute of tag.attributes) {
    const directive = directiveOf(attribute);
    if (directive !== undefined && directives.get(directive) !== attribute) continue;
    const [, kind, target] =
      /^(?:(att|attif)-(?=.)|(?=(?:class|href|src)$))(.*)/s.exec(directive ?? '') ?? [];
    if (directive !== undefined && target === undefined) continue;
    const name = target === undefined ? attribute.name : attribute.name.slice(-target.length);
    // Handlebars between attributes may well repeat itself.
    const key = name.includes('{{') ? `${attribute.start}` : name.toLowerCase();
    const one = planned.get(key) ?? { name, first: attribute };
    planned.set(key, one);
    if (directive === undefined) one.sample ??= attribute;
    else if (kind === 'attif') one.test = attribute;
    else if (kind === 'att' || !one.setter) one.setter = attribute;
  }
  return planned;
}

const inQuotes = (text: string): string => text.replaceAll('"', '&quot;');

/** An argument is a URL by its name, or by starting like one and having a query. */
const isUrl = (key: string, text: string): boolean =>
  attributeKind('a', key) === 'url' ||
  /(?:url|href)$/.test(key) ||
  (/^(?:\/|\?|https?:)/.test(text) && /\?[\w.-]+=/.test(text));

function printed(document: Document, element: Element, key: string, planned: Planned): Printed {
  const { name, first, sample, setter, test } = planned;
  const nodes = new Nodes(document, first.start);
  const lead = /^\s+$/.exec(document.source.slice(first.lead, first.start))?.[0] ?? ' ';
  const given = setter ?? sample;
  const value = given && new Value(document, element, given, !setter);
  const text = document.textOf(given?.value);

  function statements(): Statement[] {
    const bare = [nodes.text(lead + name)];
    if (!value || (setter && text === '')) return bare;
    if (
      sample &&
      !setter &&
      !HOLDS_VALUE.test(text) &&
      !/=\s*$/.test(document.textOf(sample).slice(-200))
    ) {
      const { start, end } = sample;
      const { hasMustaches } = element;
      return [nodes.text(lead), ...statementsOf(document, { start, end, holes: [], hasMustaches })];
    }
    const flag = FLAGS.includes(key) && value.single;
    if (flag) return when(nodes, nodes.value('g-on', flag), bare);
    return [nodes.text(`${lead}${name}="`), ...value.statements(inQuotes), nodes.text('"')];
  }

  const condition = test ? new Value(document, element, test).condition : true;
  function argument(): Expression | undefined {
    const own =
      value && given.value
        ? isUrl(key, text)
          ? value.url
          : value.expression
        : nodes.literal(true);
    if (typeof condition !== 'boolean') return own && nodes.value('and', condition, own);
    return condition ? own : nodes.literal(false);
  }
  return {
    name,
    key,
    directive: setter ?? test,
    statements: when(nodes, condition, statements()),
    argument,
  };
}

/** An element's attributes, with what its directives set in place of the samples. */
export const attributesOf = (document: Document, element: Element): Printed[] =>
  [...plan(element)].map(([key, planned]) => printed(document, element, key, planned));
