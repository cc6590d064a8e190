import type { Cause, Dialect, DriverError, Violation } from './dialect.js';

/** A query, a hook or a transaction did not end in its time. */
export class Timeout extends Error {
  constructor(milliseconds: number) {
    super(`No answer came within ${milliseconds} ms, the admin's \`timeout\`.`);
  }
}

/** A transaction may or may not have taken effect. */
export class UnknownOutcome extends Error {}

const fromDatabase = new WeakSet<object>();

/** Notes that a query threw this, so that it is not taken for a fault of other code. */
export function markAsDatabaseError(error: unknown): unknown {
  if (error instanceof Error) {
    // Until its stack is read, an error keeps the statement that failed from being collected.
    void error.stack;
    fromDatabase.add(error);
  }
  return error;
}

export const isDatabaseError = (error: unknown): error is Error =>
  error instanceof Error && fromDatabase.has(error);

const NETWORK =
  /^E(?:CONN(?:REFUSED|RESET|ABORTED)|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|(?:HOST|NET)UNREACH)$/;

/** Why a query failed, if the error or one that caused it says. */
export function findCause(dialect: Dialect, error: unknown): Cause | undefined {
  if (!(error instanceof Error)) return undefined;
  const { code, syscall } = error as DriverError & { syscall?: string };
  if (error instanceof Timeout || NETWORK.test(`${code}`) || syscall === 'connect') return 'outage';
  return (
    dialect.errors.cause(error) ??
    (error.cause === error ? undefined : findCause(dialect, error.cause))
  );
}

export const findViolation = (dialect: Dialect, error: unknown): Violation | undefined =>
  isDatabaseError(error) ? dialect.errors.violation(error) : undefined;
