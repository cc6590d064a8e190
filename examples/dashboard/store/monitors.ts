import type { TablePage, TableQuery } from 'renderables/admin';
import type { Monitor, MonitorRow } from 'renderables/dashboard';
import { type Named, STATES } from '../model.js';
import { type Database, mapRows } from './database.js';
import { type Edited, type MemberInput, membersOf, saveVersioned, setMembers } from './members.js';

export type MonitorInput = Omit<Monitor, 'id' | 'labels' | 'version' | 'changed' | 'archived'> & {
  labels: MemberInput[];
};

export const HAS_LABEL = 'm.id IN (SELECT monitor_id FROM members WHERE label_id = :label)';

export function listMonitors(db: Database, query: TableQuery): TablePage<MonitorRow> {
  const { label, archived } = query.filters;
  const page = db.list<Omit<MonitorRow, 'state'> & { state: number | null }>(
    {
      select: `m.id, name, owner, changed, probe ->> 'type' AS probeType,
        (SELECT max(state) FROM tallies WHERE monitor_id = m.id AND count > 0) AS state,
        (SELECT total(count) FROM tallies WHERE monitor_id = m.id) AS subprobes`,
      from: 'monitors m',
      where: ['archived = :archived', label && HAS_LABEL],
      search: ['name', 'owner', 'description'],
      order: Object.fromEntries(
        ['name', 'state', 'owner', 'probeType', 'subprobes', 'changed'].map((key) => [
          key,
          `${key} %, m.id %`,
        ]),
      ),
      params: { label, archived: archived !== undefined },
    },
    query,
  );
  return mapRows(page, (row) => ({ ...row, state: STATES[row.state ?? -1] }));
}

export const monitorNames = (db: Database): Named[] =>
  db.all('SELECT id, name FROM monitors ORDER BY name, id');

export function findMonitor(db: Database, id: number): Monitor | undefined {
  const row = db.get<Monitor & { probe: string; triggers: string }>(
    'SELECT id, name, owner, description, response, probe, triggers, version, changed, archived FROM monitors WHERE id = :id',
    { id },
  );
  return (
    row && {
      ...row,
      probe: JSON.parse(row.probe),
      triggers: JSON.parse(row.triggers),
      archived: Boolean(row.archived),
      labels: membersOf(db, 'monitor', id),
    }
  );
}

export function saveMonitor(
  db: Database,
  input: MonitorInput,
  edited?: Edited,
): number | undefined {
  const { name, owner, description, response, probe, triggers, labels } = input;
  const fields = {
    name,
    owner,
    description,
    response,
    probe: JSON.stringify(probe),
    resource_id: probe.resourceId as number | undefined,
    triggers: JSON.stringify(triggers),
  };
  return saveVersioned(db, 'monitor', fields, labels, edited);
}

export function archiveMonitor(db: Database, id: number, archived: boolean): void {
  db.run(
    'UPDATE monitors SET archived = :archived, version = version + 1, changed = :now WHERE id = :id',
    { id, archived, now: Date.now() },
  );
}

export function deleteMonitor(db: Database, id: number): void {
  db.transaction(() => {
    setMembers(db, 'monitor', id, []);
    db.run('DELETE FROM monitors WHERE id = :id', { id });
  });
}
