import { RenderError } from '../../errors.js';
import { afterUnseen, afterValue } from './after-value.js';
import { type Choice, choose, chooseAttributes, chooseName, type NameChoice } from './choose.js';
import { describe } from './describe.js';
import { decodeReferences } from './entities.js';
import { advance } from './html.js';
import { merge } from './merge.js';
import { attributeKind } from './names.js';
import {
  awaitsValue,
  innermost,
  isInTag,
  isUrl,
  type State,
  type Trace,
  textState,
} from './state.js';
import { type End, traceFor, tracked } from './trace.js';

/** What the generated code must do as it writes a stretch of static text. */
export interface Writing {
  readonly end: Place;
  /** Write `""` first if the unquoted value before it came out empty. */
  readonly closesValue: boolean;
  /** Check the dynamic name that it continues. */
  readonly name?: { choice: NameChoice; rest: string; takesValue: boolean };
  /** Check that it does not complete a scheme or a `//` that values began. */
  readonly urlLead?: string;
  /** The name or attribute value that it ends in, if later values need to know it. */
  readonly trace?: Trace;
}

const MAX_STATES = 128;
const TEXT_KEY = JSON.stringify(textState(''));

/**
 * A point in a template, as the set of tokenizer states that the branches before it can leave.
 * The set may be mixed for a while: only a value needs its states to agree.
 */
export class Place {
  static readonly text = new Place([textState('')], 'text');
  /** With `escaping: 'html'`, every point of every template. */
  static readonly untracked = new Place([], 'untracked');

  #settled: Place | undefined;
  #descriptions: string[] | undefined;

  private constructor(
    readonly states: readonly State[],
    readonly key: string,
  ) {}

  static #of(states: readonly State[]): Place {
    if (states.length === 0) return Place.untracked;
    const unique = new Map(states.map((state) => [JSON.stringify(state), state]));
    if (unique.size > MAX_STATES) {
      throw new RenderError(
        'UNKNOWN_PLACE',
        'Too many branches leave a tag, a quote or a bracket open. Close in each what it opens.',
      );
    }
    const key = [...unique.keys()].sort().join();
    return key === TEXT_KEY ? Place.text : new Place([...unique.values()], key);
  }

  get descriptions(): string[] {
    this.#descriptions ??= [...new Set(this.states.map(describe))];
    return this.#descriptions;
  }

  get description(): string {
    return this.descriptions.join(' or ');
  }

  /** Whether rendered HTML can be embedded here as it is. */
  get isText(): boolean {
    return this === Place.text || this.states.every((state) => state.mode === 'text');
  }

  get isInTag(): boolean {
    return this.states.length > 0 && this.states.map(innermost).every(isInTag);
  }

  get isInUrl(): boolean {
    return this.states
      .map(innermost)
      .some(({ content, mode, tag, attribute }) =>
        isUrl(mode === 'beforeValue' ? attributeKind(tag, attribute) : content.kind),
      );
  }

  get nameChoice(): NameChoice | undefined {
    const state = this.states.map(innermost).find((one) => one.mode === 'tagOpen' || isInTag(one));
    return state && chooseName(state);
  }

  /** What the render must remember of the text written so far: see `escape/token.ts`. */
  get tracks(): 'name' | 'value' | undefined {
    const kinds = this.states.map(tracked);
    return kinds.includes('name') ? 'name' : kinds.find(Boolean);
  }

  /** The place after a child, a slot or a raw value, which is taken to close what it opens. */
  get settled(): Place {
    this.#settled ??= Place.#of(this.states.flatMap(afterUnseen));
    return this.#settled;
  }

  union(other: Place): Place {
    return other === this ? this : Place.#of([...this.states, ...other.states]);
  }

  /** Whether a template that ends at `end` may be followed by what was compiled for here. */
  accepts(end: Place): boolean {
    return end.descriptions.every((description) => this.descriptions.includes(description));
  }

  afterValue(): Place {
    return this === Place.text ? this : Place.#of(this.states.flatMap(afterValue));
  }

  /** How to escape a value here, or `undefined` if no way is safe in all of the states. */
  choose(following: string, ahead = ''): Choice | undefined {
    const states = this.states.length > 0 ? this.states : Place.text.states;
    const merged = states
      .map((state): Choice | undefined => choose(state, following, ahead))
      .reduce((a, b) => a && b && merge(a, b));
    return (
      merged ?? (this.isInTag ? chooseAttributes(states.map(innermost), following) : undefined)
    );
  }

  /** `ahead` is the template's later text, and `mayJoin` says that this ends a branch. */
  write(text: string, ahead = '', mayJoin = false): Writing {
    const starts = this.states.map(innermost);
    const closesValue = endsEmptyValue(starts, text, ahead);
    const ends = this.states.map((start): End => {
      const trace = { text: '', isFresh: false };
      const isEmptyValue = closesValue && awaitsValue(start);
      return { state: advance(start, isEmptyValue ? `""${text}` : text, trace), trace };
    });
    const states = ends.map(({ state }) => state);
    const stopsWaiting = starts.some(awaitsValue) && !states.some(awaitsValue);
    // The render cannot tell these two apart, so the quotes meant for one may land in the other.
    if (states.some(awaitsValue)) {
      for (const state of states.filter((one) => innermost(one).quote === '"'))
        states.push(advance(state, '""', { text: '', isFresh: false }));
    }
    return {
      end: Place.#of(states),
      closesValue,
      name: nameCheck(starts, text),
      urlLead: urlLead(starts, text),
      trace:
        traceFor(ends, text, mayJoin) ?? (stopsWaiting ? { text: '', isFresh: true } : undefined),
    };
  }
}

/** Whether text could follow an unquoted value that came out empty, rather than bring the value. */
function endsEmptyValue(states: State[], text: string, ahead: string): boolean {
  if (!/^[\t\n\f\r >]/.test(text) || !states.some(awaitsValue)) return false;
  if (states.every(awaitsValue)) return /^\s*(?:>|[\w:@.-]+=)/.test(text);
  const isBetween = (state: State): boolean => awaitsValue(state) || state.mode === 'beforeName';
  return !(states.every(isBetween) && /^\s+["']/.test(text + ahead));
}

function nameCheck(states: State[], text: string): Writing['name'] {
  const dynamic = states.find((state) => state.isDynamic);
  if (dynamic === undefined) return undefined;
  const isTag = dynamic.mode === 'tagName';
  const rest = (isTag ? /^[^\t\n\f\r />]*/ : /^[^\t\n\f\r />=]*/).exec(text)?.[0] ?? '';
  const takesValue = !isTag && /^\s*=/.test(text.slice(rest.length));
  return rest || takesValue ? { choice: chooseName(dynamic), rest, takesValue } : undefined;
}

function urlLead(states: State[], text: string): string | undefined {
  const isOpen = ({ content }: State): boolean =>
    'prefix' in content &&
    content.kind !== 'urls' &&
    (content.prefix === undefined || content.onlyValues === true);
  if (!states.some(isOpen)) return undefined;
  return /^[\t\n\r]*[/\\]|^[\s\w+.-]*:/.exec(decodeReferences(text.slice(0, 200)))?.[0];
}
