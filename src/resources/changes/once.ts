// A form is used once. The same form, sent again with the same values, gets the first answer again.
import { sha256 } from '@noble/hashes/sha2.js';
import type { FlashMessage } from '../../forms/index.js';
import type { CacheStore, Logger } from '../../index.js';
import { toBase64Url, toUtf8 } from '../../support/bytes.js';
import { ignore, outlivesRequests } from '../../support/promises.js';
import { sleep, within } from '../database/deadline.js';
import { UnknownOutcome } from '../database/errors.js';

/** The name of the token, as a hidden field or in a form's action. */
export const ONCE = '_once';

const LIFE_MS = 24 * 3600_000;
const MAX_REMEMBERED = 10_000;
const STORE_WAIT_MS = 500;
/** A store cannot claim a key in one step, so a claim counts once no other has replaced it for this long. */
const SETTLE_MS = 25;

/** Where a post leads, and what is said there. */
export interface Outcome {
  path: string;
  messages: FlashMessage[];
  /** Something was written, so it must not be done again. */
  hasEffect: boolean;
}

/** A claim is that of a process which is still at work, or which ended before it could say more. */
type Entry = { outcome: Outcome } | { claim: string; until: number } | { isFree: true };

const hash = (text: string): string => toBase64Url(sha256(toUtf8(text))).slice(0, 22);

let processSecret: string | undefined;

export class UsedForms {
  #count = 0;
  #secret: string | undefined;
  readonly #used = new Map<string, Outcome | UnknownOutcome>();
  readonly #running = new Map<string, Promise<unknown>>();

  constructor(
    readonly store: CacheStore | undefined,
    readonly logger: Logger,
    readonly timeout: number,
  ) {}

  /** Tokens need only differ among admins that share a store. Others in one process give the same pages. */
  issue = (): string => {
    processSecret ??= crypto.randomUUID();
    this.#secret ??= this.store ? crypto.randomUUID() : processSecret;
    return hash(`${this.#secret} ${++this.#count}`);
  };

  /** `post` holds the token and all else that was sent. */
  async use<Other>(post: string, work: () => Promise<Outcome | Other>) {
    const key = `renderables:form:${hash(post)}`;
    while (this.#running.has(key) && outlivesRequests())
      await this.#running.get(key)?.catch(ignore);
    const running = this.#run(key, work).finally(() => this.#running.delete(key));
    this.#running.set(key, running);
    return running;
  }

  async #run<Other>(key: string, work: () => Promise<Outcome | Other>): Promise<Outcome | Other> {
    const known = this.#used.get(key) ?? (await this.#claim(key));
    if (known instanceof UnknownOutcome) throw known;
    if (known) return known;
    let entry: Entry | undefined = { isFree: true };
    try {
      const result = await work();
      if (Object(result).hasEffect) entry = { outcome: this.#remember(key, result as Outcome) };
      return result;
    } catch (error) {
      if (error instanceof UnknownOutcome) {
        entry = { claim: '', until: 0 };
        this.#remember(key, error);
      }
      throw error;
    } finally {
      await this.#write(key, entry);
    }
  }

  #remember<Value extends Outcome | UnknownOutcome>(key: string, value: Value): Value {
    this.#used.set(key, value);
    if (this.#used.size > MAX_REMEMBERED)
      this.#used.delete(this.#used.keys().next().value as string);
    return value;
  }

  /** Claims a form among all processes, or gives what another made of it. */
  async #claim(key: string): Promise<Outcome | UnknownOutcome | undefined> {
    const claim = crypto.randomUUID();
    for (let hasClaimed = false; this.store; ) {
      const entry = Object(await this.#ask((store) => store.get(key)));
      if (entry.outcome) return entry.outcome;
      if (entry.claim === claim || (hasClaimed && !entry.isFree && entry.claim === undefined))
        break;
      if (entry.claim === undefined) {
        hasClaimed = true;
        await this.#write(key, { claim, until: Date.now() + 3 * this.timeout });
      } else if (entry.until < Date.now())
        return new UnknownOutcome('The same form was sent before, and no outcome was recorded.');
      await sleep(SETTLE_MS);
    }
    return undefined;
  }

  #write(key: string, entry: Entry): Promise<unknown> {
    return this.#ask((store) => store.set(key, entry, 'isFree' in entry ? 1000 : LIFE_MS));
  }

  /** A store that fails must not keep people from saving. This process still remembers its own forms. */
  async #ask(question: (store: CacheStore) => unknown): Promise<unknown> {
    try {
      return this.store && (await within(STORE_WAIT_MS, Promise.resolve(question(this.store))));
    } catch (error) {
      this.logger.error(error);
      return undefined;
    }
  }
}
