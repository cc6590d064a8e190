import type { AttributeKind } from './names.js';
import type { ScriptState } from './script.js';
import type { StyleState } from './style.js';

/** The states of the HTML tokenizer, merged where they do not differ for escaping. */
export type Mode =
  | 'text'
  | 'tagOpen'
  | 'tagName'
  | 'beforeName'
  | 'name'
  | 'afterName'
  | 'beforeValue'
  | 'value'
  | 'declaration'
  | 'comment'
  | 'bogusComment'
  | 'cdata'
  | 'raw';

/** The language inside an attribute's value or a raw element. */
export type Content =
  | { readonly kind: 'plain' }
  | { readonly kind: 'type'; readonly text: string }
  /** `prefix` is the shortened URL so far, or undefined once only the render can know it. */
  | {
      readonly kind: 'url' | 'image' | 'urls';
      readonly prefix: string | undefined;
      /** Nothing but values so far, as in `{{base}}{{path}}`. */
      readonly onlyValues?: true;
    }
  | { readonly kind: 'script' | 'json' | 'scriptUrl'; readonly script: ScriptState }
  | { readonly kind: 'style'; readonly style: StyleState }
  /** HTML inside `srcdoc`, or inside a script that holds a client-side template. */
  | { readonly kind: 'document' | 'template'; readonly inner: State };

export interface State {
  readonly mode: Mode;
  /** The SVG (`s`), MathML (`m`) and nested HTML (`h`) regions that are open. */
  readonly foreign: string;
  readonly tag: string;
  readonly isEndTag: boolean;
  readonly attribute: string;
  /** The name being read holds a value, so `tag` or `attribute` is only its static start. */
  readonly isDynamic: boolean;
  /** The quote around the attribute's value, if any. */
  readonly quote: string;
  /** The `type` of the script tag being read. */
  readonly scriptType: string | undefined;
  /** The last characters, where more could turn them into a delimiter or a reference. */
  readonly tail: string;
  /** In a script: 1 after `<!--`, and 2 after a `<script` that follows it. */
  readonly escapeLevel: number;
  readonly content: Content;
}

export const PLAIN: Content = { kind: 'plain' };

export const textState = (foreign: string): State => ({
  mode: 'text',
  foreign,
  tag: '',
  isEndTag: false,
  attribute: '',
  isDynamic: false,
  quote: '',
  scriptType: undefined,
  tail: '',
  escapeLevel: 0,
  content: PLAIN,
});

export const inForeign = (state: State): boolean => /[sm]$/.test(state.foreign);

/** The state whose rules apply: in a client-side template, that of the HTML inside it. */
export const innermost = (state: State): State =>
  state.content.kind === 'template' ? state.content.inner : state;

export const isInTag = ({ mode }: State): boolean =>
  mode === 'tagName' || mode === 'beforeName' || mode === 'name' || mode === 'afterName';

export const awaitsValue = (state: State): boolean => innermost(state).mode === 'beforeValue';

export const isUrl = (kind: Content['kind'] | AttributeKind): kind is 'url' | 'image' | 'urls' =>
  kind === 'url' || kind === 'image' || kind === 'urls';

/** The trace between an `=` and the first character of its value. URLs read it as padding. */
export const AWAITS_VALUE = '\f';

/** The name or attribute value that a stretch of static text ends in. */
export interface Trace {
  text: string;
  /** Whether it began in this stretch, rather than before it. */
  isFresh: boolean;
}
