// A declared type binds nothing in SQLite. Prisma keeps times as milliseconds, Drizzle keeps flags as
// integers, and Rails kept them as t and f. So a column's first rows say what it really holds.
import { sql } from 'kysely';
import type { Run } from '../dialect.js';
import { type ColumnFacts, isDated, type TableFacts } from '../schema.js';
import { NUMBER, quoted } from '../sql-text.js';
import { SECONDS } from '../time-spelling.js';
import { isUntyped } from './values.js';

type Habit = Partial<ColumnFacts>;

const NAMED_LIKE_A_TIME = /(?:_at|_on|[a-z]At|[Dd]ate|[Tt]ime|stamp|created|updated)$/;
/** Stricter, since an integer named `time` is more often a duration. */
const NAMED_LIKE_A_MOMENT = /(?:_at|[a-z]At)$/;
const NAMED_LIKE_A_FLAG = /^(?:is|has)(?:_|[A-Z])/;

/** From 2001 to 2286, in seconds or milliseconds. */
const RECENT_COUNT = /^\d{10}(?:\d{3})?$/;

const isInDoubt = (column: ColumnFacts): boolean =>
  isDated(column) ||
  column.category === 'boolean' ||
  (column.category === 'integer' && !column.isSerial) ||
  (column.category === 'text' && (isUntyped(column) || NAMED_LIKE_A_TIME.test(column.sqlName)));

const areAll = (literals: string[], pattern: RegExp): boolean =>
  literals.length > 0 && literals.every((literal) => pattern.test(literal));

const counted = (literals: string[]): Habit => ({
  category: 'instant',
  spelling: areAll(literals, SECONDS) ? 'seconds' : 'milliseconds',
});

function integerHabit({ sqlName, defaultSql = '' }: ColumnFacts, literals: string[]): Habit {
  const isFlag = /^\(?(?:true|false)\)?$/i.test(defaultSql) || NAMED_LIKE_A_FLAG.test(sqlName);
  if (isFlag && literals.every((literal) => /^[01]$/.test(literal))) return { category: 'boolean' };
  if (NAMED_LIKE_A_TIME.test(sqlName) && areAll(literals, RECENT_COUNT)) return counted(literals);
  if (literals.length > 0 || !/unixepoch|strftime\s*\(\s*'%s'|julianday/i.test(defaultSql))
    return {};
  return {
    category: 'instant',
    spelling: /1000|86400000/.test(defaultSql) ? 'milliseconds' : 'seconds',
  };
}

function timeHabit(column: ColumnFacts, literals: string[]): Habit {
  const numbers = literals.filter((literal) => NUMBER.test(literal));
  if (isDated(column) && numbers.some((literal) => !/^\d{1,8}(?:\.|$)/.test(literal)))
    return { ...counted(numbers), isMixed: numbers.length < literals.length };
  if (areAll(literals, NUMBER)) return { category: 'decimal' };
  if (!isDated(column) && !NAMED_LIKE_A_TIME.test(column.sqlName)) return {};
  const spelling = areAll(literals, /^'[\d-]{10}T/) ? 'iso' : undefined;
  const widths = new Set(
    literals.flatMap((literal) => /:\d\d\.(\d+)/.exec(literal)?.[1]?.length ?? []),
  );
  const fractionDigits = widths.size === 1 ? [...widths][0] : undefined;
  if (areAll(literals, /^'[\d-]{10}[T ][\d:.]+ ?(?:Z|[+-]\d\d:\d\d)'$/))
    return { category: 'instant', spelling, fractionDigits };
  if (areAll(literals, /^'[\d-]{10}[T ][\d:.]+'$/))
    return { category: 'datetime', spelling, fractionDigits };
  return column.category === 'text' && areAll(literals, /^'\d{4}-\d\d-\d\d'$/)
    ? { category: 'date' }
    : {};
}

function findHabit(column: ColumnFacts, literals: string[]): Habit {
  if (column.category === 'integer') return integerHabit(column, literals);
  if (column.category !== 'boolean') return timeHabit(column, literals);
  if (areAll(literals, /^'[tf]'$/)) return { flags: ['f', 't'] };
  return areAll(literals, /^'(?:true|false)'$/) ? { flags: ['false', 'true'] } : {};
}

/** The first values of each column in doubt, as SQL literals. */
async function sample(run: Run, table: TableFacts): Promise<Map<ColumnFacts, string[]>> {
  const keyed = table.constraints.flatMap(({ rule, columns }) =>
    rule === 'foreign' || rule === 'primary' ? (columns ?? []) : [],
  );
  const doubtful = table.columns.filter(
    (it) => isInDoubt(it) && !(it.category === 'integer' && keyed.includes(it.sqlName)),
  );
  if (doubtful.length === 0) return new Map();
  const literals = doubtful.map(({ sqlName }, index) => {
    const literal = `substr(quote(${quoted(sqlName)}), 1, 40)`;
    return `iif(${literal} glob '*[^ -~]*', '?', ${literal}) as c${index}`;
  });
  const from = quoted(table.sqlName);
  // A change of habit shows in the newest rows.
  const ends = ['', ...(table.implicitKey ? [`order by ${table.implicitKey.sqlName} desc`] : [])];
  const rows = await run(
    sql.raw(
      ends
        .map((order) => `select * from (select ${literals} from ${from} ${order} limit 100)`)
        .join(' union all '),
    ),
    // A view that fails on one of its rows says so on its own pages.
  ).catch(() => []);
  return new Map(
    doubtful.map((column, index) => [
      column,
      rows.map((row) => `${row[`c${index}`]}`).filter((it) => !/^(?:NULL|'')$/.test(it)),
    ]),
  );
}

/** The habit that most of some columns share. */
function commonHabit(columns: ColumnFacts[]): Habit {
  const votes = ({ category, spelling }: ColumnFacts): number =>
    columns.filter((other) => other.category === category && other.spelling === spelling).length;
  const [first] = columns.toSorted((a, b) => votes(b) - votes(a));
  if (!first || !isDated(first)) return {};
  const { category, spelling, fractionDigits } = first;
  return { category, spelling, fractionDigits };
}

export async function learnHabits(run: Run, tables: TableFacts[]): Promise<void> {
  const samples = new Map<ColumnFacts, string[]>();
  for (const table of tables) for (const entry of await sample(run, table)) samples.set(...entry);
  const columns = [...samples.keys()];
  const isEmpty = (column: ColumnFacts): boolean => samples.get(column)?.length === 0;
  const peerGroups = [
    columns.filter(({ category }) => category === 'datetime'),
    columns.filter((it) => it.category === 'integer' && NAMED_LIKE_A_MOMENT.test(it.sqlName)),
  ];
  for (const [column, literals] of samples) Object.assign(column, findHabit(column, literals));

  // A column that has no value yet follows the rest of the database.
  const isPrisma = tables.some(({ sqlName }) => sqlName === '_prisma_migrations');
  for (const [index, peers] of peerGroups.entries()) {
    const known = peers.filter((column) => !isEmpty(column) || column.spelling);
    const habit = known.length === 0 && isPrisma && index === 0 ? counted([]) : commonHabit(known);
    for (const column of peers) if (!known.includes(column)) Object.assign(column, habit);
  }
}
