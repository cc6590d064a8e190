import { decodeReferences } from './context/entities.js';

const COMMENT_OR_TAG = /<!--[\s\S]*?-->|<(\/?)([a-z][^\s/>]*)((?:"[^"]*"|'[^']*'|[^"'>])*)>/gi;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

export interface Tag {
  readonly name: string;
  readonly isEnd: boolean;
  /** The text between the name and the `>`. */
  readonly attributes: string;
  readonly start: number;
  readonly end: number;
}

/** A quick search, which is no tokenizer: it also finds what looks like a tag in a script. */
export function* findTags(html: string): Generator<Tag> {
  for (const match of html.matchAll(COMMENT_OR_TAG)) {
    const { 0: whole, 1: slash, 2: name, 3: attributes = '', index: start } = match;
    if (name === undefined) continue;
    const end = start + whole.length;
    yield { name: name.toLowerCase(), isEnd: slash === '/', attributes, start, end };
  }
}

export const parseAttributes = (text: string): [name: string, value: string][] =>
  [...text.matchAll(ATTRIBUTE)].map(([, name = '', double, single, bare]) => [
    name.toLowerCase(),
    decodeReferences(double ?? single ?? bare ?? ''),
  ]);
