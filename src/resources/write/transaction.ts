import { UnrehearsedQuestion } from '../access.js';
import type { Visit } from '../visit.js';

const ATTEMPTS = 10;

/**
 * Plans a change twice. The rehearsal refuses most bad requests without taking a lock, and asks the
 * application's questions while its Kysely is free. The second plan, on locked rows, is the one applied.
 * A plan of `undefined` means that there is nothing to do.
 */
export async function transact<Plan, Result>(
  visit: Visit,
  plan: (visit: Visit) => Promise<Plan | undefined>,
  apply: (visit: Visit, plan: Plan) => Promise<Result>,
  attempt = 1,
): Promise<Result | undefined> {
  const rehearsal = { ...visit, answers: new Map() };
  if ((await plan(rehearsal)) === undefined) return undefined;
  const transaction = visit.db.transaction();
  // MySQL's default would go on showing rows as they were before a lock was granted.
  const isolated =
    visit.site.dialect.name === 'mysql'
      ? transaction.setIsolationLevel('read committed')
      : transaction;
  return isolated
    .execute(async (db) => {
      const inside = { ...rehearsal, db };
      const final = await plan(inside);
      return final === undefined ? undefined : apply(inside, final);
    })
    .catch((error) => {
      if (error instanceof UnrehearsedQuestion && attempt < ATTEMPTS)
        return transact(visit, plan, apply, attempt + 1);
      throw error;
    });
}
