import { FormError } from '../../forms/index.js';
import { isOutage } from '../database/failures.js';
import { Refusal } from '../refusal.js';
import type { Visit } from '../visit.js';

/** What to tell the person about an error. One that is no fault of theirs is logged, and not described. */
export function refusalOf({ site, request }: Visit, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof FormError) return new Refusal(error.status, error.message);
  if (error instanceof Error && error.cause instanceof Refusal) return error.cause;
  if (!request.signal.aborted) site.logger.error(error);
  return isOutage(site.dialect, error)
    ? new Refusal(503, site.say('The database is not answering. Try again in a moment.'))
    : new Refusal(500, site.say('Something went wrong on the server.'));
}
