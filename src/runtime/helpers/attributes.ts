import { RenderError } from '../../errors.js';
import { type AttributeKind, attributeKind } from '../../html/context/names.js';
import { cleanUrl } from '../../html/context/url.js';
import { Attributes } from '../../html/escape/escapers.js';
import { escapeHtml } from '../../html/escape/html.js';
import { ATTRIBUTE_NAME } from '../../html/escape/names.js';
import { styleValue } from '../../html/escape/style.js';
import type { Token } from '../../html/escape/token.js';
import { filterUrl } from '../../html/escape/url.js';
import { filterUrlList, imageSources } from '../../html/escape/url-list.js';
import { isTrusted, Json, toJson, toText } from '../../html/markup.js';
import { isTruthy } from '../read.js';
import type { BuiltIn } from '../types.js';

function classNames(value: unknown): string[] {
  if (!isTruthy(value) || value === true) return [];
  if (Array.isArray(value) || value instanceof Set) return [...value].flatMap(classNames);
  if (typeof value !== 'object' || isTrusted(value)) return [toText(value)];
  return Object.entries(value as object).flatMap(([name, isOn]) => (isTruthy(isOn) ? [name] : []));
}

/** `{{classes "btn" size active=isActive}}` */
export const classes: BuiltIn = (args, hash) => [...new Set(classNames([args, hash]))].join(' ');

function declarations(value: unknown): string {
  const pairs =
    typeof value === 'object'
      ? Object.entries(value as object)
      : toText(value)
          .split(';')
          .map((declaration) => declaration.split(/:(.*)/s));
  return pairs
    .map(([name, text]) => [name?.trim() ?? '', toText(text).trim()] as const)
    .filter(([name, text]) => /^[\w-]+$/.test(name) && text !== '')
    .map(([name, text]) => `${name}: ${styleValue(text)}`)
    .join('; ');
}

function encode(name: string, kind: AttributeKind, value: unknown, token: Token): string {
  switch (kind) {
    case 'url':
    case 'image':
      return filterUrl(toText(value), kind === 'image' ? 'any' : 'none', token);
    case 'urls':
      return name.endsWith('srcset')
        ? imageSources(toText(value), false, token)
        : filterUrlList(toText(value), 'raster', token);
    case 'json':
      return value instanceof Json ? toText(value) : toJson(value);
    case 'style':
      return declarations(value);
    case 'document':
      return escapeHtml(toText(value));
    case 'script':
      throw new RenderError(
        'UNSAFE_VALUE',
        `"${name}" holds code, so \`attrs\` will not take it from data. Write it in the template.`,
      );
    default:
      return name === 'class' ? classNames(value).join(' ') : toText(value);
  }
}

const spelling = (words: [yes: string, no: string], names: string) =>
  names.split(/\s+/).map((name) => [name, words] as const);

/** Attributes for which neither being bare nor being absent says what a boolean does. */
const SPELT_OUT: ReadonlyMap<string, [yes: string, no: string]> = new Map([
  ...spelling(
    ['true', 'false'],
    `draggable spellcheck contenteditable writingsuggestions focusable hx-boost hx-history
    hx-push-url hx-replace-url hx-validate data-turbo data-turbo-prefetch`,
  ),
  ...spelling(['on', 'off'], 'autocomplete autocapitalize autocorrect'),
  ...spelling(['yes', 'no'], 'translate'),
]);

function booleanAttribute(name: string, isOn: boolean): string[] {
  const key = name.toLowerCase().replace(/^data-hx-/, 'hx-');
  const words = key.startsWith('aria-') ? ['true', 'false'] : SPELT_OUT.get(key);
  if (words) return [`${name}="${words[isOn ? 0 : 1]}"`];
  return isOn ? [name] : [];
}

function attribute([name, value]: [string, unknown], token: Token): string[] {
  if (name === '' || !ATTRIBUTE_NAME.test(name)) {
    throw new RenderError('UNSAFE_VALUE', `${JSON.stringify(name)} is not an attribute's name.`);
  }
  if (value === null || value === undefined) return [];
  if (value === false) return booleanAttribute(name, false);
  if (isTrusted(value)) return [`${name}="${value.toHTML()}"`];
  const lowered = name.toLowerCase();
  // The element is not known here, and on SVG's <set> a `to` can become a link.
  const element = /script:/i.test(cleanUrl(toText(value))) ? 'set' : '';
  const text = encode(lowered, attributeKind(element, lowered), value, token);
  return value === true ? booleanAttribute(name, true) : [`${name}="${escapeHtml(text)}"`];
}

/** `<input {{attrs field.attributes name="q" disabled=isLocked}}>`. Later values win. */
export const attrs: BuiltIn = (args, hash, { token }) => {
  const entries = [...args, hash].flatMap((source) => {
    if (source instanceof Map) return [...source] as [string, unknown][];
    if (source && typeof source !== 'object') {
      throw new TypeError('it takes objects and name=value pairs.');
    }
    return Object.entries(source || {});
  });
  return new Attributes(
    [...new Map(entries)].flatMap((entry) => attribute(entry, token)).join(' '),
  );
};
