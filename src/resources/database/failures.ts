import type { Dialect, DriverError, Violation } from './dialect.js';

const NETWORK =
  /^E(?:CONN(?:REFUSED|RESET|ABORTED)|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|(?:HOST|NET)UNREACH)$/;

/** Whether an error, or what caused it, says that the database cannot answer for now. */
export function isOutage(dialect: Dialect, error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  // Until its stack is read, an error keeps the statement that failed from being collected.
  void error.stack;
  const { code, syscall } = error as DriverError & { syscall?: string };
  if (NETWORK.test(`${code}`) || syscall === 'connect' || dialect.isOutage(error)) return true;
  return error.cause !== error && isOutage(dialect, error.cause);
}

export const violationIn = (dialect: Dialect, error: unknown): Violation | undefined =>
  error instanceof Error ? dialect.violation(error) : undefined;
