import type { Choice } from '../html/context/choose.js';

/** What the compiler worked out about a place, so that a render needs no tokenizer. */
export interface PlaceFacts {
  /** Code made for one key is never run at another. Cache entries store it. */
  readonly key: string;
  /** Whether rendered HTML can be embedded here as it is. */
  readonly isText: boolean;
  /** Each state in words. States that read the same are interchangeable at the end of a child. */
  readonly descriptions: readonly string[];
  /** How to escape a value here, if the states agree. */
  readonly choice?: Choice | undefined;
  /** Why no value may stand here. */
  readonly refusal?: string | undefined;
}

export interface PlaceSummary extends PlaceFacts {
  /** The place after a child, a slot or a raw value, which is taken to close what it opens. */
  readonly settled: PlaceSummary;
}

/** A place, from its facts and those of the places that it settles into. The last settles into itself. */
export function summarise(facts: PlaceFacts, ...later: PlaceFacts[]): PlaceSummary {
  const { key, isText, descriptions, choice, refusal } = facts;
  const place = { key, isText, descriptions, choice, refusal, settled: {} as PlaceSummary };
  const [next, ...rest] = later;
  place.settled = next ? summarise(next, ...rest) : place;
  return place;
}

export const inWords = (descriptions: readonly string[]): string => descriptions.join(' or ');

/** Where a page starts, for each value of the `escaping` option. */
export const START = {
  contextual: summarise({ key: 'text', isText: true, descriptions: ['between tags'] }),
  html: summarise({ key: 'untracked', isText: true, descriptions: [] }),
};
