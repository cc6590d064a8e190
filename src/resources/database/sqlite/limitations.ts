// An application may give its own connection collations and functions that this one lacks. SQLite reports
// those when it compiles a statement, so a few queries for no rows show what can be read. A write that
// needs one fails when it is tried, with SQLite's own message.
import { sql } from 'kysely';
import type { Run } from '../dialect.js';
import type { ColumnFacts, TableFacts } from '../schema.js';
import { quoted } from '../sql-text.js';
import { errors } from './errors.js';

export async function findLimitations(run: Run, table: TableFacts): Promise<void> {
  const reasons = new Set<string>();
  const compiles = (terms: string[]): Promise<boolean> =>
    run(sql.raw(`select ${terms} from ${quoted(table.sqlName)} t limit 0`)).then(
      () => true,
      (error) => {
        if (errors.cause(error) === 'outage') throw error;
        reasons.add(error.message);
        return false;
      },
    );
  /** The columns for which a term fails. One query settles it for most tables. */
  async function failing(term: (name: string) => string): Promise<ColumnFacts[]> {
    const terms = table.columns.map(({ sqlName }) => term(`t.${quoted(sqlName)}`));
    const found: ColumnFacts[] = [];
    if (terms.length === 0 || (await compiles(terms))) return found;
    for (const [index, column] of table.columns.entries())
      if (!(await compiles([terms[index] as string]))) found.push(column);
    return found;
  }

  const unreadable = await failing((name) => name);
  table.columns = table.columns.filter((column) => !unreadable.includes(column));
  for (const column of await failing((name) => `${name} < 'a'`)) column.lacksCollation = true;
  if (table.columns.length === 0) table.failure = [...reasons].join('; ');
  else table.limitations = [...reasons];
}
