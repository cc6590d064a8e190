import type { Violation } from '../database/dialect.js';
import { violationIn } from '../database/failures.js';
import type { Column, Table } from '../database/schema.js';
import { mentionedIn } from '../database/sql-text.js';
import type { Data, Tables } from '../model/resource.js';
import type { Work } from '../options.js';
import { type Errors, Refusal } from '../refusal.js';
import type { Site, Visit } from '../visit.js';
import { addError, type Place, unfillable, unfillableMessage } from './editor.js';

function messageOf({ say }: Site, { rule, about }: Violation, columns: Column[]): string {
  if (rule === 'raised') return `${about}`;
  if (rule === 'unique')
    return columns.length > 1
      ? say('This combination is already in use.')
      : say('This value is already in use.');
  if (rule === 'foreign') return say('This conflicts with a related row.');
  if (rule === 'required') return say('This field is required.');
  if (rule === 'length') return say('This value is too long.');
  return rule === 'check'
    ? say('The database does not allow this value.')
    : say('This value is not valid.');
}

function columnsOf(
  { rule, constraint, about = '' }: Violation,
  table: Table,
  written: Column[],
): Column[] {
  if (rule === 'raised') return [];
  // MySQL puts the table before a constraint's name, and SQLite before each column's.
  const bare = (text = ''): string[] => `, ${text}`.split(`, ${table.sqlName}.`).slice(1);
  const known = table.constraints.filter(
    ({ name, rule: own }) =>
      name !== '' &&
      [constraint, ...bare(constraint)].includes(name) &&
      (own === rule || (own === 'primary' && rule === 'unique')),
  );
  const listed = table.columns.filter(({ sqlName }) => bare(about).includes(sqlName));
  const found = [
    listed,
    [...new Set(known.flatMap(({ columns }) => columns))],
    mentionedIn(about, table.columns),
  ].find(({ length }) => length > 0);
  if (found) return found;
  // PostgreSQL does not say which value it could not read, nor SQLite which key is broken.
  const suspects = written.filter(({ kind, identifies }) =>
    rule === 'foreign' ? identifies : ['parsed', 'time', 'unknown'].includes(kind),
  );
  return suspects.length > 0 ? suspects : written.length === 1 ? written : [];
}

/** The database's refusal of a write as messages on its fields. Any other error is given back as it is. */
export function explained(
  { site }: Visit,
  error: unknown,
  place?: Place,
  written: Column[] = [],
): unknown {
  const violation = error instanceof Refusal ? undefined : violationIn(site.dialect, error);
  if (!violation) return error;
  if (!place)
    return new Refusal(violation.rule === 'foreign' ? 409 : 422, messageOf(site, violation, []));
  const columns = columnsOf(violation, place.editor.resource.table, written);
  const hasNoField =
    violation.rule === 'required' &&
    !place.before &&
    unfillable(place.editor).some(({ column }) => columns.includes(column));
  const message = hasNoField ? unfillableMessage(site) : messageOf(site, violation, columns);
  return new Refusal(422, addError({}, place, columns, message));
}

/** What a hook or an action is given. Outside a form, its messages have no fields to go to. */
export const workOf = ({ db, user }: Visit, place?: Place): Work<Tables, unknown, Data> => ({
  db: db as Work<Tables, unknown, Data>['db'],
  user,
  refuse(given) {
    const errors: Errors = {};
    for (const [name, messages] of Object.entries(
      typeof given === 'string' ? { '': given } : given,
    )) {
      const columns =
        place?.editor.resource.table.columns.filter((column) => column.name === name) ?? [];
      for (const message of [messages ?? []].flat()) {
        if (place) addError(errors, place, columns, message);
        else errors[''] = [...(errors[''] ?? []), message];
      }
    }
    throw new Refusal(422, errors);
  },
});
