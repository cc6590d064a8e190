import { type Reader, wordFor } from '../support/words/index.js';
import { fallbacksOf } from '../support/words/look-up.js';

/** A message, in which `{label}` and the issue's own details, such as `{minimum}`, are filled in. */
export type Message = string | ((issue: FormIssue) => string);

export interface FormIssue {
  readonly path: string;
  readonly label: string;
  /** `required` for an empty field, `number` or `date` for unreadable text, or else the library's name for the rule. */
  readonly rule: string;
  /** The library's message. */
  readonly message: string;
  /** What else the library says, such as Zod's `minimum`. */
  readonly details: Readonly<Record<string, unknown>>;
}

/** Fields are named by path. `rows.*.n` stands for every row's, and `*` for every field. */
export interface Wording {
  labels?: Record<string, string>;
  /** One message for all of a field's rules, or one for each rule. */
  messages?: Record<string, Message | Record<string, Message>>;
}

/** The names by which options can mean a path, the most exact first. */
export const pathPatterns = (path: string): string[] => [
  path,
  path.replace(/(?<=^|\.)\d+(?=\.|$)/g, '*'),
  '*',
];

const own = <T>(record: Record<string, T> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

/** The wordings for the first of some language tags that has any, the most exact first. */
export function wordingFor(locales: Record<string, Wording>, tags: string[]): Wording[] {
  const byTag = new Map(
    Object.entries(locales).map(([tag, wording]) => [tag.toLowerCase(), wording]),
  );
  const found = tags.map((tag) => fallbacksOf(tag).flatMap((name) => byTag.get(name) ?? []));
  // The libraries' own messages are English, so a reader who prefers that needs no other.
  return (
    found.find((wordings, index) => wordings.length > 0 || /^en\b/i.test(tags[index] as string)) ??
    []
  );
}

export function preferredLanguages(header: string | null | undefined): string[] {
  return (header ?? '')
    .split(',', 20)
    .map((part) => ({
      tag: (part.split(';')[0] as string).trim(),
      weight: Number(/;\s*q=([\d.]+)/i.exec(part)?.[1] ?? 1),
    }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
}

function defaultLabel(path: string): string {
  const key = path.split('.').findLast((part) => !/^\d+$/.test(part)) ?? '';
  const words = key
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The libraries' own words for an empty field, which speak of types. */
const STOCK_WORDING = [
  /^(?:Invalid (?:input|type|key|length|option)|Too small)/, // Zod 4, Valibot
  /^(?:Expected \w+, received|String must contain|Invalid (?:literal|enum|discriminator) value|Input not instance of)/, // Zod 3
  /must be defined$/, // VineJS
  /(?:\(was (?:missing|undefined)\)|must be non-empty)$/, // ArkType 2
];

function isStock({ message, details }: Omit<FormIssue, 'label'>): boolean {
  // A developer might write these two as well, so Zod 3's are told by their details.
  if (message === 'Required') return details.code === 'invalid_type' && 'received' in details;
  if (message === 'Invalid date') return details.code === 'invalid_date';
  if ('propString' in details && message === `must be ${details.expected}`) return true; // ArkType 3
  return STOCK_WORDING.some((pattern) => pattern.test(message));
}

/** An issue's message, from the first of the wordings that has one. */
export function messageFor(
  found: Omit<FormIssue, 'label'>,
  wordings: Wording[],
  reader: Reader,
): string {
  const names = pathPatterns(found.path);
  const first = <T>(pick: (wording: Wording, name: string) => T | undefined): T | undefined =>
    wordings
      .flatMap((wording) => names.map((name) => pick(wording, name)))
      .find((value) => value !== undefined);

  const label = first(({ labels }, name) => own(labels, name));
  const issue = { ...found, label: label ?? defaultLabel(found.path) };
  const message = first(({ messages }, name) => {
    const given = own(messages, name);
    return typeof given === 'object' ? own(given, found.rule) : given;
  });
  if (typeof message === 'function') return message(issue);
  if (message === undefined && found.rule === 'required' && isStock(found)) {
    return label === undefined
      ? wordFor(reader, 'This field is required.')
      : wordFor(reader, '{label} is required.', { label });
  }
  // Of the libraries, only VineJS names the field in its messages.
  if (message === undefined)
    return label ? issue.message.replace(/^The \S+ field/, () => label) : issue.message;
  return message.replace(/\{(\w+)\}/g, (whole, key) =>
    String(key === 'label' ? issue.label : (own(issue.details, key) ?? whole)),
  );
}
