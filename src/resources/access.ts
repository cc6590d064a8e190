import type { Resource } from './model/resource.js';
import type { Permission } from './options.js';
import { forbidden, Refusal } from './refusal.js';
import type { Row, Visit } from './visit.js';

/** A row changed after the rehearsal, so it needs another. */
export class UnrehearsedQuestion extends Refusal {}

/**
 * Calls one of the application's functions. It may query the application's Kysely, and so would wait
 * for ever for the connection that a transaction holds. There it answers from the rehearsal.
 */
export async function ask<Answer>(
  visit: Visit,
  question: () => unknown[],
  call: () => Answer,
): Promise<Awaited<Answer>> {
  const { answers, db, site } = visit;
  if (!answers) return await call();
  const key = JSON.stringify(question());
  if (!answers.has(key)) {
    const answer = call();
    if (db.isTransaction && typeof Object(answer).then === 'function') {
      Promise.resolve(answer).catch((error) => site.logger.error(error));
      throw new UnrehearsedQuestion(
        409,
        site.say('Someone else changed this a moment ago. Try again.'),
      );
    }
    answers.set(key, await answer);
  }
  return answers.get(key) as Awaited<Answer>;
}

export async function can(
  visit: Visit,
  resource: Resource,
  action: Permission,
  row?: Row,
): Promise<boolean> {
  const { user, site } = visit;
  const { options, table, key } = resource;
  if (key.length === 0 && ['create', 'edit'].includes(action)) return false;
  const forAll = site.options.can;
  if (
    forAll &&
    !(await ask(
      visit,
      () => [table.name, action],
      () => forAll(user, action, table.name),
    ))
  )
    return false;
  if (!options.can) return true;
  const question = () => [table.name, action, [...(row?.cells.values() ?? [])]];
  return Boolean(await ask(visit, question, () => options.can?.(user, action, row?.data)));
}

export async function demand(
  visit: Visit,
  resource: Resource,
  action: Permission,
  row?: Row,
): Promise<void> {
  if (!(await can(visit, resource, action, row))) throw forbidden(visit);
}

/** Those of some rows that the user may do something to. */
export async function allowed(
  visit: Visit,
  resource: Resource,
  action: Permission,
  rows: Row[],
): Promise<Row[]> {
  if (!resource.options.can)
    return rows.length > 0 && (await can(visit, resource, action)) ? rows : [];
  const verdicts = await Promise.all(rows.map((row) => can(visit, resource, action, row)));
  return rows.filter((_row, index) => verdicts[index]);
}
