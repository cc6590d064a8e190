import { isThenable, promiseError } from '../support/promises.js';
import { decodeReferences } from './context/entities.js';

/**
 * The author's word that a string is trusted: it is printed raw in every place. Handlebars' own
 * `SafeString` works the same.
 */
export class SafeString {
  readonly #html: string;

  constructor(html: string) {
    this.#html = String(html);
  }

  toHTML(): string {
    return this.#html;
  }

  toString(): string {
    return this.#html;
  }

  toJSON(): string {
    return this.#html;
  }
}

/** HTML that the engine rendered. It is raw between tags, and an ordinary string elsewhere. */
export class Markup extends SafeString {}

/** `(slot "name")` is rendered as HTML, but may be headed for a title or an attribute. */
export class SlotMarkup extends Markup {}

/** The result of `json`, kept apart from strings so that no place encodes it a second time. */
export class Json {
  constructor(
    readonly value: unknown,
    readonly indent?: number,
  ) {}

  toJSON(): unknown {
    return this.value;
  }

  /** What `{{{json v}}}` prints, so it must be unable to close a script or a '-quoted attribute. */
  toString(): string {
    return hideMarkup(toJson(this.value, this.indent));
  }
}

export const unicodeEscape = (char: string): string =>
  `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

export const hideMarkup = (json: string): string =>
  json.replace(/[<>&'\u2028\u2029]/g, unicodeEscape);

export function jsonable(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (isThenable(value)) throw promiseError(value);
  if (value instanceof Map) return Object.fromEntries(value);
  return value instanceof Set ? [...value] : value;
}

export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, jsonable, indent) ?? 'null';

export function hasHtml(value: unknown): value is { toHTML(): string } {
  return typeof (value as { toHTML?: unknown } | null | undefined)?.toHTML === 'function';
}

/** Whether a value is raw in every place. JSON holds no functions, so it never is. */
export function isTrusted(value: unknown): value is { toHTML(): string } {
  return hasHtml(value) && !(value instanceof Markup);
}

/** A value as `{{{v}}}` prints it. */
export function toRaw(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  if (isThenable(value)) throw promiseError(value);
  if (Array.isArray(value)) return value.map(toRaw).join(',');
  // Parsed query strings have no prototype, and JSON can shadow `toString`.
  if (typeof value.toString !== 'function') return '[object Object]';
  // biome-ignore lint/style/useTemplate: `+` prefers valueOf, as Handlebars does
  return '' + value;
}

/** A value as the text that an escaper receives. */
export function toText(value: unknown): string {
  if (value instanceof SlotMarkup && !value.toHTML().includes('<'))
    return decodeReferences(value.toHTML());
  return value instanceof Json ? toJson(value.value, value.indent) : toRaw(value);
}
