import type { Choice } from '../../html/context/choose.js';
import { plainEscaper } from '../../html/escape/escapers.js';
import { builtInName } from '../analyze/names.js';
import { textAfter } from '../analyze/text-after.js';
import { type Code, literal, quote } from './code.js';
import { callValue } from './expressions.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

export function staticText(g: Generator, text: string, node: hbs.AST.Node, isLast = false): Code {
  if (text === '') return [];
  const { end, closesValue, name, urlLead, trace } = g.place.write(
    text,
    textAfter(g.template, node),
    isLast,
  );
  g.place = end;
  const code: Code = [];
  if (closesValue) code.push(`out += ${g.call('closeValue', g.token())};`);
  if (urlLead) code.push(`out += ${g.call('guardUrl', quote(urlLead), g.token())};`);
  if (name) {
    code.push(
      `${g.call('checkName', g.constant('name', literal(name.choice)), quote(name.rest), name.takesValue, g.token())};`,
    );
  }
  code.push(`out += ${quote(text)};`);
  if (trace) code.push(`${g.token()}.text ${trace.isFresh ? '=' : '+='} ${quote(trace.text)};`);
  return code;
}

/** `{{value}}` and `{{{value}}}`. */
export function mustache(
  g: Generator,
  node: hbs.AST.MustacheStatement,
  scope: Scope,
  following: string,
): Code {
  const value = callValue(g, node, scope);
  return [g.at(node), `out += ${written(g, node, scope, value, following)};`];
}

function written(
  g: Generator,
  node: hbs.AST.MustacheStatement,
  scope: Scope,
  value: string,
  following: string,
): string {
  const { place } = g;
  if (place.isInTag && builtInName(node, scope) === 'attrs') {
    g.place = place.union(place.write(' ').end);
    return g.call('writeAttributes', g.call('toRaw', value), !/^[\s/>]/.test(following), g.token());
  }
  if (!node.escaped) {
    g.project.onValue?.(g.template, node, place);
    const raw = g.call('toRaw', value);
    g.place = place.settled;
    if (place.tracks === 'name') return g.call('rawInName', raw, g.token());
    return place.tracks === 'value' ? g.call('rawInValue', raw, g.token()) : raw;
  }
  const choice = place.choose(following, textAfter(g.template, node));
  if (choice === undefined) throw g.ambiguity(node);
  g.project.onValue?.(g.template, node, place, choice);
  if ('language' in choice && choice.language === 'urlPath' && builtInName(node, scope) === 'url') {
    // `/app{{url "/x" q=a}}` brings a query of its own.
    g.place = place.settled;
    return escaped(g, { ...choice, language: 'urlJoined' }, value);
  }
  g.place = place.afterValue();
  return escaped(g, choice, value);
}

const title = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

function escaped(g: Generator, choice: Choice, value: string): string {
  const plain = plainEscaper(choice);
  if (plain) return g.call(plain, value);
  const stem = 'name' in choice ? `in${title(choice.name)}Name` : `in${title(choice.language)}`;
  return `${g.constant(stem, g.call('escaperFor', literal(choice)))}(${value}, ${g.token()})`;
}
