import { digest } from '../digest.js';

const ATTEMPTS = 5;
const WINDOW_MS = 5 * 60_000;
const SLOTS = 65_536;

export interface Throttle {
  /** Counts an attempt. It gives the seconds to wait, if there have been too many. */
  attempt(name: string): number;
  forget(name: string): void;
}

/** Names share a fixed number of slots, so that a flood of them can neither fill the memory nor push one out. */
export function createThrottle(): Throttle {
  const salt = crypto.randomUUID();
  const slots = new Map<number, { count: number; until: number }>();
  // A database may take "Ánn " for "ann".
  const slotOf = (name: string): number =>
    Number.parseInt(
      digest(
        salt +
          name
            .normalize('NFKD')
            .toUpperCase()
            .replace(/[^\p{L}\p{N}]/gu, ''),
      ).slice(-6),
      36,
    ) % SLOTS;
  return {
    attempt(name) {
      const now = Date.now();
      const known = slots.get(slotOf(name));
      const slot = known && known.until > now ? known : { count: 0, until: now + WINDOW_MS };
      slots.set(slotOf(name), slot);
      return ++slot.count > ATTEMPTS ? Math.ceil((slot.until - now) / 1000) : 0;
    },
    forget: (name) => void slots.delete(slotOf(name)),
  };
}
