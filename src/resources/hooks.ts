import { ignore, isThenable } from '../support/promises.js';
import type { Visit } from './context.js';
import { within } from './database/deadline.js';
import { findCause, findViolation, isDatabaseError, UnknownOutcome } from './database/errors.js';
import { Refusal } from './refusal.js';

/** One of the application's functions threw, or did not answer in time. */
export class HookFailure extends Error {
  constructor(
    readonly hook: string,
    cause: unknown,
  ) {
    super(`${hook} failed.`, { cause });
  }
}

/** One of the application's functions read a value that was too large to load unasked. It is known now. */
export class ValueNeeded extends Error {}

/** An answer is on its way that the transaction must not wait for. */
export class AnswerNeeded extends Error {
  constructor(readonly answered: Promise<unknown>) {
    super('A row changed while it was being checked.');
  }
}

function blame({ site: { dialect } }: Visit, hook: string, error: unknown): unknown {
  const isRefused =
    isDatabaseError(error) &&
    (findViolation(dialect, error) || /outage|denied/.test(`${findCause(dialect, error)}`));
  const isOurs = [Refusal, ValueNeeded, UnknownOutcome].some((type) => error instanceof type);
  return isRefused || isOurs ? error : new HookFailure(hook, error);
}

/** Calls one of the application's functions, within the time limit. A failure names it. */
export function callHook<Result>(visit: Visit, name: string, call: () => Result): Result {
  let result: Result;
  try {
    result = call();
  } catch (error) {
    throw blame(visit, name, error);
  }
  if (!isThenable(result)) return result;
  const { transaction, timeout } = visit.db;
  return (transaction?.deadline.race(result) ?? within(timeout, result)).catch((error) => {
    throw blame(visit, name, error);
  }) as Result;
}

/**
 * Asks one of the application's functions that is not given the transaction, such as `can`. It may query
 * the application's Kysely, and would then wait for ever for the connection that the transaction holds.
 * So the answers are gathered in a dry run, and a transaction that needs another starts again.
 */
export async function ask<Answer>(
  visit: Visit,
  name: string,
  question: () => string,
  call: () => Answer,
): Promise<Awaited<Answer>> {
  const { answers, db, site } = visit;
  if (!answers) return await callHook(visit, name, call);
  const key = `${name} ${question()}`;
  if (answers.has(key)) return answers.get(key) as Awaited<Answer>;
  const answer = callHook({ ...visit, db: site.database.connect(db.timeout) }, name, call);
  const answered = Promise.resolve(answer).then((value) => answers.set(key, value));
  if (db.transaction && isThenable(answer)) {
    answered.catch(ignore);
    throw new AnswerNeeded(answered);
  }
  await answered;
  return answers.get(key) as Awaited<Answer>;
}

/** An error, and those that caused it. The engine wraps what a loader throws. */
export function causesOf(error: unknown): unknown[] {
  const chain = [error];
  for (const each of chain)
    if (each instanceof Error && each.cause && !chain.includes(each.cause)) chain.push(each.cause);
  return chain;
}

const MAX_NEEDED = 30;

/** Runs some work again if it needed a large value, which is then loaded with its row. */
export async function retryWithValues<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let count = 0; ; count++) {
    try {
      return await work();
    } catch (error) {
      if (count === MAX_NEEDED || !causesOf(error).some((it) => it instanceof ValueNeeded))
        throw error;
    }
  }
}
