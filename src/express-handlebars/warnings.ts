import type { Logger } from '../compose/types.js';
import { safeLogger } from '../engine/logger.js';

const MAX_WARNINGS = 1000;

/** Logs each message once, as a warning if the logger has that level. */
export function warningsOnce(logger: Logger | undefined): (message: string) => void {
  const { warn, error } = safeLogger(logger);
  const given = new Set<string>();
  return (message) => {
    if (given.has(message) || given.size >= MAX_WARNINGS) return;
    given.add(message);
    (warn ?? error)(new Error(message));
  };
}
