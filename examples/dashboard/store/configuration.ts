import type { Resource, Typed } from 'renderables/dashboard';
import type { ResourceChoice } from '../model.js';
import { SECRETS } from '../rules/configuration.js';
import type { Database } from './database.js';

export const listResources = (db: Database): Resource[] =>
  db
    .all<Resource & { value: string }>(
      'SELECT id, value, (SELECT count(*) FROM monitors WHERE resource_id = r.id) AS uses FROM resources r ORDER BY id',
    )
    .map((row) => ({ ...row, value: JSON.parse(row.value) }));

export const resourceChoices = (db: Database): ResourceChoice[] =>
  listResources(db).map(({ id, value }) => ({
    id,
    type: value.type,
    text: String(value.url ?? `Resource ${id}`),
  }));

export function saveResource(db: Database, value: Typed, id?: number): void {
  const sql =
    'INSERT INTO resources VALUES (:id, :value) ON CONFLICT DO UPDATE SET value = excluded.value';
  db.run(sql, { id, value: JSON.stringify(value) });
}

/** Says whether it did: a resource that a probe uses stays. */
export const deleteResource = (db: Database, id: number): boolean =>
  db.run(
    'DELETE FROM resources WHERE id = :id AND NOT EXISTS (SELECT 1 FROM monitors WHERE resource_id = :id)',
    { id },
  ).changes > 0;

export const listSettings = (db: Database): Typed[] =>
  db.all<{ value: string }>('SELECT value FROM settings').map(({ value }) => JSON.parse(value));

/** A secret that is not given keeps its saved value. */
export function saveSetting(db: Database, setting: Typed): void {
  const { type } = setting;
  db.transaction(() => {
    const saved = listSettings(db).find((other) => other.type === type);
    const secrets = (SECRETS[type] ?? []).map((name) => [name, setting[name] ?? saved?.[name]]);
    db.run('INSERT OR REPLACE INTO settings VALUES (:type, :value)', {
      type,
      value: JSON.stringify({ ...setting, ...Object.fromEntries(secrets) }),
    });
  });
}

export function deleteSetting(db: Database, type: string): void {
  db.run('DELETE FROM settings WHERE type = :type', { type });
}
