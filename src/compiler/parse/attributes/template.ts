import type { Site } from '../../../runtime/types.js';
import { Template } from '../template.js';
import { type Document, spanOf } from './document.js';
import { doctypeOf, lower, type Variant } from './lower.js';

/** One of a document's definitions, or the whole of one that has none. */
export class AttributeTemplate extends Template {
  override readonly isAttributes = true;
  override readonly isPlain: boolean;
  readonly #document: Document;

  constructor(name: string, document: Document, define: string | undefined, variant: Variant) {
    const root = define === undefined ? undefined : document.defines.get(define);
    const program = lower(document, root, variant);
    // All that its output depends on, for the hash.
    const source = root
      ? `${root.hasMustaches}${doctypeOf(document, root)}${document.textOf(spanOf(root))}`
      : document.source;
    super(name, `htm:${source}`, document.file, program);
    this.isPlain = !document.hasDirective;
    this.#document = document;
  }

  override excerpt(site: Site): string {
    return this.#document.excerpt(site);
  }
}
