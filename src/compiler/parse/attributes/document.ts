import { RenderError } from '../../../errors.js';
import { INTEGRATION_POINTS, RAW_ELEMENTS } from '../../../html/context/names.js';
import type { Site } from '../../../runtime/types.js';
import { type Directives, directivesOf, faultOf, isMeant } from './directives.js';
import { Lines } from './lines.js';
import { type Fault, type Span, type Tag, Tokens } from './tokens.js';

export const isVoidName = (name: string): boolean =>
  /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i.test(name);

/** In an ordinary attribute, `[[1, 2]]` and `f([[a]])` are no values, but `[[ id ]]` is meant as one. */
export const HOLDS_VALUE =
  /\[\[\s*(?:[!?]*(?:@[a-z]|\.(?!\d))|\?')|(?<!\()\[\[\s*(?!(?:true|false|null)\b)[a-z_][\w.]*\s*\]\]/i;

const MAX_NESTING = 64;

/** An element that has a directive or a value, or stands at the top. All others are only text. */
export interface Element {
  readonly tag: Tag;
  readonly directives: Directives;
  readonly children: Element[];
  /** Whether it, or an element around it, has `as-template`. */
  readonly hasMustaches: boolean;
  /** Whether no other element stands between it and the one whose child it is. */
  readonly isDirect: boolean;
  endTag: Span | undefined;
}

export const spanOf = ({ tag, endTag }: Element): Span => ({
  start: tag.start,
  end: (endTag ?? tag).end,
});

interface Open {
  readonly tag: Tag;
  readonly element: Element | undefined;
  /** Where the elements inside it are listed. */
  readonly siblings: Element[];
  readonly depth: number;
  readonly hasMustaches: boolean;
  readonly holdsForeign: boolean;
}

/** A `.htm` file. It is read to its end whatever is wrong, so that its names are known. */
export class Document {
  readonly source: string;
  readonly children: Element[] = [];
  readonly defines = new Map<string, Element>();
  /** Without one it is only text, and need not be valid. */
  hasDirective = false;
  #fault: Fault | undefined;
  #lines: Lines | undefined;

  constructor(
    text: string,
    /** What errors call it. */
    readonly file: string,
  ) {
    this.source = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    const tokens = new Tokens(this.source);
    const open: Open[] = [];
    for (let tag = tokens.next(); tag; tag = tokens.next()) {
      if (tag.isEnd) this.#close(tag, open);
      else this.#open(tag, open, tokens);
      tokens.hasMustaches = open.at(-1)?.hasMustaches ?? false;
      tokens.isForeign = open.at(-1)?.holdsForeign ?? false;
    }
    this.#fault ??= tokens.fault;
    const last = open.at(-1)?.tag;
    if (last) this.#note(`<${last.name}> is never closed. Add </${last.name}>.`, last.start);
  }

  textOf(span: Span | undefined): string {
    return span ? this.source.slice(span.start, span.end) : '';
  }

  get lines(): Lines {
    this.#lines ??= new Lines(this.source);
    return this.#lines;
  }

  /** The attribute or tag that starts at a site, for messages. */
  excerpt(site: Site): string {
    const start = this.lines.offsetOf(site);
    const [line = ''] = this.source.slice(start, start + 80).split('\n');
    return /^.*?(?:\]\]|\}\}+|>)/.exec(line)?.[0] ?? line;
  }

  error(reason: string, at: number, code: RenderError['code'] = 'SYNTAX'): RenderError {
    return new RenderError(code, reason, { file: this.file, ...this.lines.siteOf(at) });
  }

  expectValid(): void {
    if (this.#fault) throw this.error(this.#fault.reason, this.#fault.at);
  }

  #note(reason: string, at: number): void {
    this.#fault ??= { reason, at };
  }

  #open(tag: Tag, open: Open[], tokens: Tokens): void {
    const name = tag.name.toLowerCase();
    const parent = open.at(-1);
    const isForeign = tokens.isForeign || name === 'svg' || name === 'math';
    const directives = directivesOf(tag.attributes);
    const hasMustaches = tokens.hasMustaches || directives.has('as-template');
    const isKept =
      !parent ||
      directives.size > 0 ||
      tag.attributes.some(({ value }) => HOLDS_VALUE.test(this.textOf(value)));
    const isDirect = !parent || parent.element !== undefined;
    const element = isKept
      ? { tag, directives, children: [], hasMustaches, isDirect, endTag: undefined }
      : undefined;
    const siblings = parent?.siblings ?? this.children;
    const depth = (parent?.depth ?? 0) + Number(isKept);
    if (element) {
      siblings.push(element);
      this.#check(element, depth);
    }

    if (isForeign ? tag.isSelfClosing : isVoidName(name)) return;
    if (tag.isSelfClosing)
      this.#note(
        `In HTML, <${tag.name}/> stays open. Write <${tag.name}></${tag.name}>.`,
        tag.start,
      );
    const holdsForeign = isForeign && !INTEGRATION_POINTS.has(name);
    open.push({
      tag,
      element,
      siblings: element?.children ?? siblings,
      depth,
      hasMustaches,
      holdsForeign,
    });
    if (isForeign ? name === 'script' || name === 'style' : RAW_ELEMENTS.has(name))
      tokens.skipContent(name);
  }

  #check(element: Element, depth: number): void {
    const { tag, directives } = element;
    this.hasDirective ||= tag.attributes.some((attribute) => isMeant(attribute, this.source));
    this.#fault ??= faultOf(directives, isVoidName(tag.name));
    if (depth > MAX_NESTING)
      this.#note(
        `Directives nest more than ${MAX_NESTING} deep. Move some into a template of their own.`,
        tag.start,
      );

    const define = directives.get('define');
    if (define === undefined) return;
    const id = tag.attributes.find(({ name }) => name.toLowerCase() === 'id');
    const name = this.textOf(define.value).trim() || this.textOf(id?.value);
    if (!/^[^#|[\]]+$/.test(name))
      this.#note(
        `${define.name} needs a name or an id beside it, without # | [ or ].`,
        define.start,
      );
    else if (this.defines.has(name))
      this.#note(`This file defines "${name}" twice. Rename one.`, define.start);
    else this.defines.set(name, element);
  }

  #close(tag: Tag, open: Open[]): void {
    const last = open.at(-1);
    if (last?.tag.name.toLowerCase() === tag.name.toLowerCase()) {
      if (last.element) last.element.endTag = tag;
      open.pop();
    } else if (isVoidName(tag.name)) {
      this.#note(`<${tag.name}> has no end tag. Remove </${tag.name}>.`, tag.start);
    } else if (last === undefined) {
      this.#note(`</${tag.name}> closes nothing. Remove it.`, tag.start);
    } else if (this.#fault === undefined) {
      const { name, start } = last.tag;
      const opened = `<${name}> on line ${this.lines.siteOf(start).line}`;
      this.#note(
        `</${tag.name}> does not match ${opened}. Close that with </${name}> first, or remove this.`,
        tag.start,
      );
    }
  }
}
