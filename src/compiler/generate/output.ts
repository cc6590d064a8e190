import { mergeNames } from '../../html/context/choose.js';
import { escaperFor } from '../../html/escape/escapers.js';
import { checkName, writeAttributes } from '../../html/escape/names.js';
import { closeValue, rawInName, rawInValue, token } from '../../html/escape/token.js';
import { guardUrl } from '../../html/escape/url.js';
import { toRaw } from '../../html/markup.js';
import { builtInName, callValue } from './expressions.js';
import { type Code, type Generator, quote } from './generator.js';
import type { Scope } from './scope.js';

const tokenText = (g: Generator): string => `${g.constant('token', token)}.text`;

export function staticText(g: Generator, text: string): Code {
  if (text === '') return [];
  const { end, closesValue, name, urlLead, trace } = g.place.write(text);
  g.place = end;
  const code: Code = [];
  if (closesValue) code.push(`out += ${g.call(closeValue)};`);
  if (urlLead) code.push(`out += ${g.call(guardUrl, quote(urlLead))};`);
  if (name) {
    code.push(
      `${g.call(checkName, g.constant('name', name.choice), quote(name.rest), name.takesValue)};`,
    );
  }
  code.push(`out += ${quote(text)};`);
  if (trace) code.push(`${tokenText(g)} ${trace.isFresh ? '=' : '+='} ${quote(trace.text)};`);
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
  if (place.isInTag && builtInName(g, node, scope) === 'attrs') {
    g.place = place.union(place.write(' ').end);
    return g.call(writeAttributes, g.call(toRaw, value), !/^[\s/>]/.test(following));
  }
  if (!node.escaped) {
    const raw = g.call(toRaw, value);
    g.place = place.settled;
    if (place.tracks === 'name') return g.call(rawInName, raw);
    return place.tracks === 'value' ? g.call(rawInValue, raw) : raw;
  }
  const choice = place.choose(following, g.isForkInTag ? mergeNames : undefined);
  if (choice === undefined) throw g.ambiguity(node);
  if (
    'language' in choice &&
    choice.language === 'urlPath' &&
    builtInName(g, node, scope) === 'url'
  ) {
    // `/app{{url "/x" q=a}}` brings a query of its own.
    g.place = place.settled;
    return `${g.constant(...escaperFor({ ...choice, language: 'urlJoined' }))}(${value})`;
  }
  g.place = place.afterValue();
  return `${g.constant(...escaperFor(choice))}(${value})`;
}
