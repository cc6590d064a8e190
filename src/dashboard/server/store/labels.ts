import type { TablePage, TableQuery } from '../../../admin/index.js';
import type { Label, LabelRow, Named } from '../../model.js';
import type { Database } from './database.js';
import { type MemberInput, membersOf, setMembers } from './members.js';

export type LabelInput = Omit<Label, 'id' | 'monitors'> & { monitors: MemberInput[] };

export const listLabels = (db: Database, query: TableQuery): TablePage<LabelRow> =>
  db.list(
    {
      select:
        'id, name, description, json_array_length(triggers) AS triggers, (SELECT count(*) FROM members WHERE label_id = id) AS monitors',
      from: 'labels',
      where: [],
      search: ['name', 'description'],
      order: Object.fromEntries(
        ['name', 'description', 'monitors', 'triggers'].map((key) => [key, `${key} %, id %`]),
      ),
    },
    query,
  );

export const labelNames = (db: Database): Named[] =>
  db.all('SELECT id, name FROM labels ORDER BY name, id');

export function findLabel(db: Database, id: number): Label | undefined {
  const row = db.get<Label & { triggers: string }>(
    'SELECT id, name, description, triggers FROM labels WHERE id = :id',
    { id },
  );
  return (
    row && { ...row, triggers: JSON.parse(row.triggers), monitors: membersOf(db, 'label', id) }
  );
}

/** A monitor's labels are a part of it, so an open form for one whose labels change becomes stale. */
function setMonitors(db: Database, id: number, monitors: readonly MemberInput[]): void {
  const keyOf = ({ id: monitor, pattern }: MemberInput): string => `${monitor} ${pattern ?? ''}`;
  const before = membersOf(db, 'label', id);
  const [old, now] = [new Set(before.map(keyOf)), new Set(monitors.map(keyOf))];
  const changed = [...before, ...monitors].filter(
    (member) => old.has(keyOf(member)) !== now.has(keyOf(member)),
  );
  db.run(
    'UPDATE monitors SET version = version + 1, changed = :now WHERE id IN (SELECT value FROM json_each(:ids))',
    {
      ids: JSON.stringify(changed.map((member) => member.id)),
      now: Date.now(),
    },
  );
  setMembers(db, 'label', id, monitors);
}

export function saveLabel(
  db: Database,
  { name, description, triggers, monitors }: LabelInput,
  edited?: number,
): number {
  const params = { id: edited, name, description, triggers: JSON.stringify(triggers) };
  return db.transaction(() => {
    if (edited)
      db.run(
        'UPDATE labels SET (name, description, triggers) = (:name, :description, :triggers) WHERE id = :id',
        params,
      );
    const id =
      edited ??
      db.run(
        'INSERT INTO labels (name, description, triggers) VALUES (:name, :description, :triggers)',
        params,
      ).id;
    setMonitors(db, id, monitors);
    return id;
  });
}

export function deleteLabel(db: Database, id: number): void {
  db.transaction(() => {
    setMonitors(db, id, []);
    db.run('DELETE FROM labels WHERE id = :id', { id });
  });
}
