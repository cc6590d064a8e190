import type { Locals, Logger } from '../compose/types.js';
import { ignore, isThenable } from '../support/promises.js';

/** A logger whose own failure harms nothing. There is nobody left to tell of it. */
export function safeLogger(given: Logger = console): Logger {
  const method =
    (level: keyof Logger) =>
    (...values: unknown[]): void => {
      try {
        const result: unknown = given[level]?.(...values);
        if (isThenable(result)) result.then(undefined, ignore);
      } catch {}
    };
  const levels = { error: method('error'), info: method('info'), debug: method('debug') };
  return given.warn ? { ...levels, warn: method('warn') } : levels;
}

const MAX_WARNINGS = 1000;

/** Warns once for each node and local. One that has the engine's own value is the same for everybody. */
export function unkeyedLocalsWarning(
  logger: Logger,
  defaults: Locals = {},
): (path: string, locals: Locals) => void {
  const given = new Set<string>();
  return (path, locals) => {
    for (const [name, value] of Object.entries(locals)) {
      const key = `${name} ${path.replace(/\[\d+\]/g, '')}`;
      if (value === defaults[name] || given.has(key) || given.size >= MAX_WARNINGS) continue;
      given.add(key);
      (logger.warn ?? logger.error)(
        new Error(
          `${path} is cached and reads the local "${name}", but its \`cache.key\` does not, so one ` +
            `request's value may be shown to another. Use key: ({ locals }) => \`…\${locals.${name}}\`.`,
        ),
      );
    }
  };
}
