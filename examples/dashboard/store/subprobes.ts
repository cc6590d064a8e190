import type { TablePage, TableQuery } from 'renderables/admin';
import type { Reading, State, Subprobe } from 'renderables/dashboard';
import { STATES } from '../model.js';
import { matcherFor } from '../patterns.js';
import type { Database, Listing } from './database.js';
import { HAS_LABEL } from './monitors.js';

interface Row {
  id: number;
  name: string;
  state: number;
  entered: number;
  archived: number;
  monitorId: number;
  monitorName: string;
}

const SELECT =
  's.id, s.name, s.state, s.entered, s.archived, m.id AS monitorId, m.name AS monitorName';
// CROSS makes SQLite walk the subprobes' index in order, and stop when the page is full.
const FROM = 'subprobes s CROSS JOIN monitors m ON m.id = s.monitor_id';
const ORDER = {
  state: 's.state %, s.entered, s.id',
  monitor: 'm.name %, s.id',
  name: 's.name %, s.id',
  entered: '-s.entered %, s.id',
};

/** One query finds the silences of all the rows. */
function subprobesOf(db: Database, rows: readonly Row[]): Subprobe[] {
  const silences = db.all<{ monitorId: number; pattern: string | null }>(
    `SELECT DISTINCT monitor_id AS monitorId, pattern FROM silences
     WHERE monitor_id IN (SELECT value FROM json_each(:ids)) AND start <= :now AND end > :now`,
    { ids: JSON.stringify([...new Set(rows.map(({ monitorId }) => monitorId))]), now: Date.now() },
  );
  const matchers = new Map<number, ((name: string) => boolean)[]>();
  for (const { monitorId, pattern } of silences)
    matchers.set(monitorId, [...(matchers.get(monitorId) ?? []), matcherFor(pattern)]);
  return rows.map(({ monitorId, monitorName, ...row }) => ({
    ...row,
    monitor: { id: monitorId, name: monitorName },
    state: STATES[row.state] as State,
    archived: Boolean(row.archived),
    silenced: matchers.get(monitorId)?.some((matches) => matches(row.name)) ?? false,
  }));
}

function list(
  db: Database,
  query: TableQuery,
  listing: Pick<Listing, 'where' | 'search' | 'params' | 'total'>,
): TablePage<Subprobe> {
  const { rows, total } = db.list<Row>(
    { select: SELECT, from: FROM, order: ORDER, ...listing },
    query,
  );
  return { rows: subprobesOf(db, rows), total };
}

const IN_USE = 'monitor_id NOT IN (SELECT id FROM monitors WHERE archived = 1)';

export function listIssues(db: Database, query: TableQuery): TablePage<Subprobe> {
  const { label } = query.filters;
  const source = label
    ? 'members JOIN tallies USING (monitor_id) WHERE label_id = :label AND'
    : 'tallies WHERE';
  return list(db, query, {
    where: ['s.state > 0 AND s.archived = 0 AND m.archived = 0', label && `+${HAS_LABEL}`],
    search: ['s.name', 'm.name'],
    params: { label },
    total: db.number(`SELECT total(count) FROM ${source} state > 0 AND ${IN_USE}`, { label }),
  });
}

export function countStates(db: Database): Record<State, number> {
  const rows = db.all<{ state: number; count: number }>(
    `SELECT state, sum(count) AS count FROM tallies WHERE ${IN_USE} GROUP BY state`,
  );
  return Object.fromEntries(
    STATES.map((name, rank) => [name, rows.find(({ state }) => state === rank)?.count ?? 0]),
  ) as Record<State, number>;
}

export const listSubprobes = (
  db: Database,
  monitor: number,
  query: TableQuery,
): TablePage<Subprobe> =>
  list(db, query, {
    where: ['s.monitor_id = :monitor AND s.archived = :archived'],
    search: ['s.name'],
    params: { monitor, archived: query.filters.archived !== undefined },
  });

export const findSubprobe = (db: Database, monitor: number, id: number): Subprobe | undefined =>
  subprobesOf(
    db,
    db.all(`SELECT ${SELECT} FROM ${FROM} WHERE s.id = :id AND m.id = :monitor`, { id, monitor }),
  )[0];

export const worstSubprobe = (
  db: Database,
  monitor: number,
): { id: number; name: string } | undefined =>
  db.get(
    'SELECT id, name FROM subprobes WHERE monitor_id = :monitor AND archived = 0 ORDER BY state DESC, entered LIMIT 1',
    { monitor },
  );

const MAX_READINGS = 5000;

export const readingsOf = (db: Database, id: number): Reading[] =>
  db
    .all<Omit<Reading, 'state'> & { state: number }>(
      `SELECT time, state, value FROM readings WHERE subprobe_id = :id ORDER BY time DESC LIMIT ${MAX_READINGS}`,
      { id },
    )
    .map((row) => ({ ...row, state: STATES[row.state] as State }));

export function archiveSubprobe(db: Database, id: number, archived: boolean): void {
  db.run('UPDATE subprobes SET archived = :archived WHERE id = :id', { id, archived });
}

export function deleteSubprobe(db: Database, id: number): void {
  db.run('DELETE FROM subprobes WHERE id = :id', { id });
}
