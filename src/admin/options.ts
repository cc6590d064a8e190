import type { LoadContext, Locals } from '../index.js';
import { wordFor } from '../support/words/index.js';
import { clip } from '../values/text.js';
import { scalarText, sendable } from './scalar.js';

export interface Option {
  value: string | number;
  text: string;
}

/**
 * Finds a picker's options: up to `limit` that match `text`, or else, if `values` is given, those
 * that have these values. Both are the visitor's own text.
 *
 * @example
 * const search: Search = ({ text, values, limit }) => (values ? albumsById(values) : albumsLike(text, limit));
 */
export type Search = (
  query: { text: string; values: string[] | undefined; limit: number },
  context: LoadContext,
) => readonly Option[] | PromiseLike<readonly Option[]>;

const MAX_SEARCH = 200;
const MAX_MATCHES = 20;

export const searchText = (typed: string): string => clip(typed.trim(), MAX_SEARCH);

export interface Choice {
  value: string;
  text: string;
}

export const toChoice = ({ value, text }: Option): Choice => ({
  value: sendable(scalarText(value) ?? ''),
  text: String(text ?? '') || String(value),
});

async function ask(search: Search, ...given: Parameters<Search>): Promise<Choice[]> {
  const found = await search(...given);
  if (Array.isArray(found) && found.every((option) => 'value' in Object(option)))
    return found.map(toChoice);
  throw new TypeError("A picker's `search` must give a list of { value, text }.");
}

export interface Matches {
  options: Choice[];
  /** What to tell the person about them. */
  status: string;
}

export async function findMatches(
  search: Search,
  typed: string,
  context: LoadContext,
): Promise<Matches> {
  const query = { text: searchText(typed), values: undefined, limit: MAX_MATCHES + 1 };
  const found = await ask(search, query, context);
  const { locals } = context;
  const status =
    found.length > MAX_MATCHES
      ? wordFor(locals, 'There are more. Type to narrow them down.')
      : found.length > 0
        ? wordFor(locals, 'Matches: {count}', { count: found.length })
        : wordFor(locals, 'Nothing matches.');
  return { options: found.slice(0, MAX_MATCHES), status };
}

interface Batch {
  readonly values: Set<string>;
  readonly names: Promise<Map<string, string>>;
  readonly signals: Set<AbortSignal>;
}

/** Each render has locals of its own. */
const batches = new WeakMap<Locals, Map<Search, Batch>>();

/** Aborts once none of the pickers that asked wants the answer. */
function whenAllAbort(signals: Set<AbortSignal>): AbortSignal {
  const all = [...signals];
  if (all.length === 1) return all[0] as AbortSignal;
  const controller = new AbortController();
  const check = (): void => {
    if (all.every(({ aborted }) => aborted)) controller.abort(all[0]?.reason);
  };
  for (const signal of all) signal.addEventListener('abort', check, { once: true });
  check();
  return controller.signal;
}

function startBatch(search: Search, open: Map<Search, Batch>, locals: Locals): Batch {
  const [values, signals] = [new Set<string>(), new Set<AbortSignal>()];
  const names = Promise.resolve().then(async () => {
    open.delete(search);
    const query = { text: '', values: [...values], limit: values.size };
    const found = await ask(search, query, { locals, signal: whenAllAbort(signals) });
    return new Map(found.map(({ value, text }) => [value, text]));
  });
  const batch = { values, signals, names };
  open.set(search, batch);
  return batch;
}

/** The texts of some values. Pickers that load together ask once, so that many rows cost one query. */
export async function loadNames(
  search: Search,
  values: readonly string[],
  { locals, signal }: LoadContext,
): Promise<ReadonlyMap<string, string>> {
  if (values.length === 0) return new Map();
  const open = batches.get(locals) ?? new Map<Search, Batch>();
  batches.set(locals, open);
  const batch = open.get(search) ?? startBatch(search, open, locals);
  for (const value of values) batch.values.add(value);
  batch.signals.add(signal);
  return batch.names;
}

/** The options of a picker's select: those that are chosen, in their order, and then the other matches. */
export function pickerOptions(chosen: readonly Choice[], matches: Matches | undefined): object[] {
  const values = new Set(chosen.map(({ value }) => value));
  return [
    ...chosen.map((option) => ({ ...option, isChosen: true })),
    ...(matches?.options ?? [])
      .filter(({ value }) => !values.has(value))
      .map((option) => ({ ...option, isChosen: false })),
  ];
}
