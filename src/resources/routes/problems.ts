// What to tell the person about an error. One that is no fault of theirs is logged too.
import { sql } from 'kysely';
import { FormError } from '../../forms/index.js';
import { truncate } from '../../values/text.js';
import type { Visit } from '../context.js';
import { findCause, isDatabaseError, Timeout, UnknownOutcome } from '../database/errors.js';
import { causesOf, HookFailure } from '../hooks.js';
import { Refusal, Uncertainty } from '../refusal.js';

/** After a failure, the page about it waits only this long for anything. */
export const BRIEF_MS = 1000;

/** The schema has changed, and the options no longer fit it. */
export class Mismatch extends Error {}

const reasonOf = ({ message }: Error): string => truncate(message, 300);

function outage({ site: { say, dialect } }: Visit, error: unknown): Refusal {
  const text = say('The database is not answering. Try again in a moment.');
  // The database's own words, such as that its disk is full. The network's would give its address away.
  const isOwn = error instanceof Error && dialect.errors.cause(error) === 'outage';
  return new Refusal(
    503,
    isOwn && !/connect/i.test(error.message) ? `${text} (${reasonOf(error)})` : text,
  );
}

/** A function that waits for the database fails just as one does that waits for another service. */
async function isDatabaseAway({ site: { database, dialect } }: Visit, error: unknown) {
  if (findCause(dialect, error) !== 'outage') return false;
  if (!dialect.supports.isRemote) return dialect.errors.cause(error as Error) === 'outage';
  const ping = database.connect(BRIEF_MS).query(sql`select 1`);
  return ping.then(
    () => false,
    () => true,
  );
}

async function describeHook(visit: Visit, { hook, cause }: HookFailure): Promise<Refusal> {
  const { say } = visit.site;
  if (await isDatabaseAway(visit, cause)) return outage(visit, cause);
  return cause instanceof Timeout
    ? new Refusal(503, say('The application’s function “{hook}” did not answer in time.', { hook }))
    : new Refusal(500, say('The application’s function “{hook}” failed.', { hook }));
}

export async function explain(visit: Visit, thrown: unknown): Promise<Refusal> {
  const { site, request } = visit;
  const { say, dialect } = site;
  const types = [Refusal, FormError, UnknownOutcome, HookFailure, Mismatch];
  const error =
    causesOf(thrown).find(
      (it) => isDatabaseError(it) || types.some((type) => it instanceof type),
    ) ?? thrown;
  if (error instanceof Refusal) return error;
  if (error instanceof FormError) return new Refusal(error.status, error.message);
  if (isDatabaseError(error) && findCause(dialect, error) === 'denied')
    return new Refusal(403, `${say('The database does not allow this.')} (${reasonOf(error)})`);

  const isHookError = error instanceof HookFailure && !(error.cause instanceof Timeout);
  if (!request.signal.aborted || request.method === 'POST')
    site.logger.error(isHookError ? error.cause : thrown);
  if (error instanceof HookFailure) return describeHook(visit, error);
  if (error instanceof UnknownOutcome)
    return new Uncertainty(
      503,
      say(
        'It is not known whether this was saved. Look for it in the list, in another tab, before you try again.',
      ),
    );
  if (error instanceof Mismatch)
    return new Refusal(
      503,
      say('The database has changed, and this admin’s options no longer fit it: {reason}', {
        reason: reasonOf(error),
      }),
    );
  if (findCause(dialect, error) === 'outage') return outage(visit, error);
  return isDatabaseError(error)
    ? new Refusal(503, say('The database reported an error: {reason}', { reason: reasonOf(error) }))
    : new Refusal(500, say('Something went wrong on the server.'));
}
