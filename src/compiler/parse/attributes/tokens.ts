// HTML's tokenizer, as far as tags go. A parser's tree would move elements, and their directives with them.

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Attribute extends Span {
  /** As it is written. */
  readonly name: string;
  /** Where the space before it starts. */
  readonly lead: number;
  /** Without its quotes. A bare attribute has none. */
  readonly value: Span | undefined;
}

export interface Tag extends Span {
  /** As it is written. */
  readonly name: string;
  readonly isEnd: boolean;
  readonly isSelfClosing: boolean;
  readonly attributes: readonly Attribute[];
}

export interface Fault {
  readonly reason: string;
  readonly at: number;
}

const MARKUP = /<[a-z/!?]|\{\{/gi;
const TAG_NAME_END = /[\t\n\f />]|\{\{/g;
const NAME_END = /[\t\n\f />=]|\{\{/g;
const UNQUOTED_END = /[\t\n\f >]|\{\{/g;
const QUOTE_ENDS: Record<string, RegExp | undefined> = { '"': /"|\{\{/g, "'": /'|\{\{/g };
const COMMENT_END = /--!?>/g;
const SPACE = /[\t\n\f ]*/y;
const GAP = /[\t\n\f /]*/y;

export class Tokens {
  /** Whether `{{…}}` is Handlebars here, and so may hold quotes and brackets. */
  hasMustaches = false;
  /** Inside SVG or MathML. */
  isForeign = false;
  /** What the source ends in the middle of. */
  fault: Fault | undefined;
  #at = 0;
  /** What the rest of the source lacks. Searching for it again and again would take quadratic time. */
  readonly #absent = new Set<string>();

  constructor(readonly source: string) {}

  /** The next tag, past any text and comments. */
  next(): Tag | undefined {
    const { source } = this;
    while (this.#until(MARKUP)) {
      const start = this.#at;
      if (/^<\/?[a-z]/i.test(source.slice(start, start + 3))) return this.#tag(start);
      const isData = this.isForeign && source.startsWith('<![CDATA[', start);
      const isComment = source.startsWith('<!--', start);
      this.#at += 2;
      const isClosed = isComment ? this.#until(COMMENT_END) : this.#past(isData ? ']]>' : '>');
      if (!isClosed)
        return this.#fail(
          `This is never closed. Add ${isComment ? '-->' : isData ? ']]>' : '>'}.`,
          start,
        );
    }
    return undefined;
  }

  /** Moves to the end tag of an element whose content is not markup. */
  skipContent(name: string): void {
    this.#until(new RegExp(`</${name}[\\t\\n\\f />]`, 'gi'));
  }

  #fail(reason: string, at: number): undefined {
    this.fault ??= { reason, at };
    this.#at = this.source.length;
  }

  #past(text: string): boolean {
    const found = this.#absent.has(text) ? -1 : this.source.indexOf(text, this.#at);
    if (found === -1) this.#absent.add(text);
    else this.#at = found + text.length;
    return found !== -1;
  }

  #until(pattern: RegExp): boolean {
    for (;;) {
      pattern.lastIndex = this.#at;
      const match = pattern.exec(this.source);
      this.#at = match?.index ?? this.source.length;
      if (match?.[0] !== '{{') return match !== null;
      const isMustache = this.hasMustaches && this.source[this.#at - 1] !== '\\';
      this.#at += 2;
      if (isMustache) this.#past(this.source.startsWith('!--', this.#at) ? '--}}' : '}}');
    }
  }

  #skip(pattern: RegExp): void {
    pattern.lastIndex = this.#at;
    if (pattern.test(this.source)) this.#at = pattern.lastIndex;
  }

  #tag(start: number): Tag | undefined {
    const { source } = this;
    const isEnd = source[start + 1] === '/';
    this.#at += 2;
    this.#until(TAG_NAME_END);
    const name = source.slice(start + (isEnd ? 2 : 1), this.#at);
    const attributes: Attribute[] = [];
    while (this.#at < source.length) {
      const lead = this.#at;
      this.#skip(GAP);
      if (source[this.#at] === '>') {
        const isSelfClosing = this.#at > lead && source[this.#at - 1] === '/';
        return { name, isEnd, isSelfClosing, attributes, start, end: ++this.#at };
      }
      attributes.push(this.#attribute(lead));
    }
    return this.#fail('This tag never ends. Close its quotes, and add its >.', start);
  }

  #attribute(lead: number): Attribute {
    const { source } = this;
    const start = this.#at;
    if (source[start] === '=') this.#at++;
    this.#until(NAME_END);
    const nameEnd = this.#at;
    const name = source.slice(start, nameEnd);
    this.#skip(SPACE);
    if (source[this.#at] !== '=') {
      this.#at = nameEnd;
      return { name, lead, start, end: nameEnd, value: undefined };
    }
    this.#at++;
    this.#skip(SPACE);
    const quoteEnd = QUOTE_ENDS[source[this.#at] ?? ''];
    const from = quoteEnd ? ++this.#at : this.#at;
    this.#until(quoteEnd ?? UNQUOTED_END);
    const value = { start: from, end: this.#at };
    if (quoteEnd) this.#at++;
    return { name, lead, start, end: this.#at, value };
  }
}
