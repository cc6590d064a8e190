import { digest } from '../../values/text.js';

const ATTEMPTS = 5;
const WINDOW_MS = 5 * 60_000;
const SLOTS = 65_536;

export interface Throttle {
  /** Counts an attempt. It gives the seconds to wait, if there have been too many. */
  attempt(name: string): number;
  /** After a login, takes back the attempts under exactly this name. Those under a like one still count. */
  forget(name: string): void;
}

/** Names share a fixed number of slots, so that a flood of them can neither fill the memory nor push one out. */
export function createThrottle(): Throttle {
  const salt = crypto.randomUUID();
  const slots = new Map<number, { names: string[]; until: number }>();
  // A database may take "Ánn " for "ann".
  function slotFor(name: string): number {
    const folded = name
      .normalize('NFKD')
      .toUpperCase()
      .replace(/[^\p{L}\p{N}]/gu, '');
    return (
      Number.parseInt(
        digest(salt + folded)
          .replace(/\W/g, '')
          .slice(-6),
        36,
      ) % SLOTS
    );
  }
  return {
    attempt(name) {
      const now = Date.now();
      const known = slots.get(slotFor(name));
      const slot = known && known.until > now ? known : { names: [], until: now + WINDOW_MS };
      slots.set(slotFor(name), slot);
      if (slot.names.length >= ATTEMPTS) return Math.ceil((slot.until - now) / 1000);
      slot.names.push(digest(salt + name));
      return 0;
    },
    forget(name) {
      const slot = slots.get(slotFor(name));
      if (slot) slot.names = slot.names.filter((other) => other !== digest(salt + name));
      if (slot?.names.length === 0) slots.delete(slotFor(name));
    },
  };
}
