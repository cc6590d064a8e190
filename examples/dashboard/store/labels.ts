import type { TablePage, TableQuery } from 'renderables/admin';
import type { Label, LabelRow } from 'renderables/dashboard';
import type { Named } from '../model.js';
import type { Database } from './database.js';
import { type Edited, type MemberInput, membersOf, saveVersioned, setMembers } from './members.js';

export type LabelInput = Omit<Label, 'id' | 'monitors' | 'version'> & { monitors: MemberInput[] };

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
    'SELECT id, name, description, triggers, version FROM labels WHERE id = :id',
    { id },
  );
  return (
    row && { ...row, triggers: JSON.parse(row.triggers), monitors: membersOf(db, 'label', id) }
  );
}

export function saveLabel(
  db: Database,
  { name, description, triggers, monitors }: LabelInput,
  edited?: Edited,
): number | undefined {
  return saveVersioned(
    db,
    'label',
    { name, description, triggers: JSON.stringify(triggers) },
    monitors,
    edited,
  );
}

export function deleteLabel(db: Database, id: number): void {
  db.transaction(() => {
    setMembers(db, 'label', id, []);
    db.run('DELETE FROM labels WHERE id = :id', { id });
  });
}
