// Turns the database's refusal of a write into messages on the fields that it is about.
import type { Site, Visit } from '../context.js';
import type { Violation } from '../database/dialect.js';
import { findViolation } from '../database/errors.js';
import type { Column, Table } from '../database/schema.js';
import { mentionedIn } from '../database/sql-text.js';
import { Refusal, StaleSchema } from '../refusal.js';
import { blame, type Write } from './change-set.js';

export const unfillableMessage = ({ say }: Site): string =>
  say(
    'A new row needs this, but the form has no field for it. Whoever set up this admin can add one in “fields”, or set the value in “beforeSave”.',
  );

export const inexactMessage = ({ say }: Site, value: string): string =>
  say('The database cannot store this exactly. It would become “{value}”.', { value });

export function describeViolation({ say }: Site, { rule, about }: Violation, count = 1): string {
  if (rule === 'raised') return `${about}`;
  if (rule === 'unique')
    return count > 1
      ? say('This combination is already in use.')
      : say('This value is already in use.');
  if (rule === 'foreign') return say('This conflicts with a related row.');
  if (rule === 'required') return say('This field is required.');
  if (rule === 'length') return say('This value is too long.');
  return rule === 'check'
    ? say('The database does not allow this value.')
    : say('This value is not valid.');
}

/** The columns that an error names, or whose constraint it names. */
function findNamedColumns({ rule, constraint, about = '' }: Violation, table: Table): Column[] {
  if (rule === 'raised') return [];
  // MySQL puts the table before a constraint's name, and SQLite before each column's.
  const bare = (text = ''): string[] => `, ${text}`.split(`, ${table.sqlName}.`).slice(1);
  const known = table.constraints.filter(
    ({ name, rule: own }) =>
      name !== '' &&
      [constraint, ...bare(constraint)].includes(name) &&
      (own === rule || (rule === 'unique' && (own === 'primary' || own === 'exclusion'))),
  );
  const candidates = [
    table.columns.filter(({ sqlName }) => bare(about).includes(sqlName)),
    [...new Set(known.flatMap(({ columns }) => columns))],
    mentionedIn(about, table.columns),
  ];
  return candidates.find(({ length }) => length > 0) ?? [];
}

/** SQLite does not say which foreign key is broken. */
function guessColumns({ rule }: Violation, { values }: Write): Column[] {
  const written = [...values.keys()];
  if (rule === 'foreign') return written.filter(({ identifies }) => identifies);
  return rule !== 'raised' && written.length === 1 ? written : [];
}

/**
 * Any other error is given back as it is. `writes` are those that may have caused it: the one that was
 * being made, or all of them for a constraint that is only checked at the end.
 */
export function explainViolation({ site }: Visit, error: unknown, writes: Write[] = []): unknown {
  const violation = findViolation(site.dialect, error);
  if (!violation) return error;
  const named = (write: Write): Column[] => findNamedColumns(violation, write.resource.table);
  const write =
    writes.length === 1
      ? writes[0]
      : writes.findLast((each) => named(each).some((column) => each.values.has(column)));
  if (!write)
    return new Refusal(
      violation.rule === 'foreign' ? 409 : 422,
      describeViolation(site, violation),
    );
  if (violation.rule === 'required' && violation.about && named(write).length === 0)
    return new StaleSchema(422, blame(write, [], `${violation.about}: ${unfillableMessage(site)}`));
  const columns = named(write).length > 0 ? named(write) : guessColumns(violation, write);
  const hasNoField =
    violation.rule === 'required' && columns.some((it) => write.origin?.unfillable?.includes(it));
  const message = hasNoField
    ? unfillableMessage(site)
    : describeViolation(site, violation, columns.length);
  return new Refusal(422, blame(write, columns, message));
}
