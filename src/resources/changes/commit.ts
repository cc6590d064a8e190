import type { Visit } from '../context.js';
import { Deadline } from '../database/deadline.js';
import { inTransaction } from '../database/transaction.js';
import { AnswerNeeded } from '../hooks.js';
import { changedMeanwhile } from '../refusal.js';
import { type ChangeSet, isWrite } from './change-set.js';
import { explainViolation } from './violations.js';

const ATTEMPTS = 10;

/**
 * Plans a change twice, and applies it in one transaction. The first plan is a dry run: it refuses most
 * bad requests without taking a lock, and asks the application's questions while its Kysely is free. The
 * second, on locked rows, is the one applied. A plan of `undefined` means that there is nothing to do.
 */
export async function commit<Plan extends { changes: ChangeSet }, Result>(
  visit: Visit,
  plan: (visit: Visit) => Promise<Plan | undefined>,
  apply: (visit: Visit, plan: Plan) => Promise<Result>,
): Promise<Result | undefined> {
  const { database, timeout, retries } = visit.site;
  const dryRun = { ...visit, answers: new Map() };

  async function attempt(): Promise<Result | undefined> {
    let final: Plan | undefined;
    try {
      if ((await plan(dryRun)) === undefined) return undefined;
      return await inTransaction(database, timeout, async (db) => {
        const inside = { ...dryRun, db };
        final = await plan(inside);
        return final && apply(inside, final);
      });
    } catch (error) {
      if (error instanceof AnswerNeeded) await error.answered;
      throw explainViolation(visit, error, final?.changes.filter(isWrite));
    }
  }

  // Many changes to one row would each spoil the others' dry runs, so after a first miss they take turns.
  async function retry(): Promise<Result | undefined> {
    for (let count = 1; count < ATTEMPTS; count++) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof AnswerNeeded)) throw error;
      }
    }
    throw changedMeanwhile(visit);
  }

  return attempt().catch((error) => {
    if (!(error instanceof AnswerNeeded)) throw error;
    const deadline = new Deadline(timeout);
    return retries.run(deadline, retry).finally(() => deadline.clear());
  });
}
