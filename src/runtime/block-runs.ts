import type { NameChoice } from '../html/context/choose.js';
import { schemeOf, urlPart } from '../html/context/url.js';
import { inName } from '../html/escape/names.js';
import type { Token } from '../html/escape/token.js';
import { isSafeUrl } from '../html/escape/url.js';
import type { BlockFunction } from './types.js';

/**
 * A helper's blocks inside a tag. The helper may drop a run, repeat it or join several, so each is
 * escaped as if it came first, and what the helper makes of them is checked afterwards.
 */
export class BlockRuns {
  readonly #token: Token;
  readonly #before: string;
  readonly #tokens = new Map<string, string>();

  constructor(token: Token) {
    this.#token = token;
    this.#before = token.text;
  }

  watch(block: BlockFunction): BlockFunction {
    const token = this.#token;
    const watched: BlockFunction = (context, options) => {
      token.text = this.#before;
      const html = block(context, options);
      this.#tokens.set(html, token.text);
      return html;
    };
    return Object.assign(watched, block);
  }

  /** `name` is set if the helper stands in a name, and `isUrl` if in a URL. */
  finish(html: string, name: NameChoice | undefined, isUrl: boolean): string {
    const token = this.#token;
    const known = this.#tokens.get(html);
    if (known !== undefined) {
      token.text = known;
      return html;
    }
    if (name && /[\s=/>]/.test(html)) {
      token.text = '';
      return html;
    }
    token.text = this.#before;
    if (name) return this.#tokens.size > 0 ? inName(name, html, token) : html;
    const checked = isUrl && this.#tokens.size > 0 ? this.#checkUrl(html) : html;
    token.text += checked;
    return checked;
  }

  /** Runs that are each harmless must not add up to a scheme or a `//`. */
  #checkUrl(html: string): string {
    const url = this.#before + html;
    const runs = [...this.#tokens.keys()].map((run) => this.#before + run);
    if (
      !isSafeUrl(url, 'none', this.#token) &&
      !runs.some((run) => schemeOf(run) === schemeOf(url))
    ) {
      return urlPart(this.#before) === 'start' ? 'about:invalid' : `_${html}`;
    }
    const hasHost = (text: string): boolean => /^\s*[/\\]{2}/.test(text);
    const isNewHost = urlPart(this.#before) === 'start' && hasHost(url) && !runs.some(hasHost);
    return isNewHost ? `/.${html.trimStart()}` : html;
  }
}
