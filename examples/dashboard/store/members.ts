import type { Member } from 'renderables/dashboard';
import type { Database, Params } from './database.js';

type End = 'monitor' | 'label';
export type MemberInput = Pick<Member, 'id' | 'pattern'>;

const otherThan = (end: End): End => (end === 'monitor' ? 'label' : 'monitor');

/** A monitor's labels, or a label's monitors. */
export function membersOf(db: Database, end: End, id: number): Member[] {
  const other = otherThan(end);
  return db
    .all<Member>(
      `SELECT o.id, o.name, pattern FROM members JOIN ${other}s o ON o.id = ${other}_id WHERE ${end}_id = :id ORDER BY o.name, o.id`,
      { id },
    )
    .map((member) => ({ ...member, pattern: member.pattern ?? undefined }));
}

/** The relation is a part of both ends, so an open form for one that gains or loses a member becomes stale. */
export function setMembers(
  db: Database,
  end: End,
  id: number,
  members: readonly MemberInput[],
): void {
  const other = otherThan(end);
  const keyOf = (member: MemberInput): string => `${member.id} ${member.pattern ?? ''}`;
  const before = membersOf(db, end, id);
  const [old, now] = [new Set(before.map(keyOf)), new Set(members.map(keyOf))];
  const changed = [...before, ...members].filter(
    (member) => old.has(keyOf(member)) !== now.has(keyOf(member)),
  );
  db.run(
    `UPDATE ${other}s SET version = version + 1, changed = :now WHERE id IN (SELECT value FROM json_each(:ids))`,
    {
      ids: JSON.stringify(changed.map((member) => member.id)),
      now: Date.now(),
    },
  );
  db.run(`DELETE FROM members WHERE ${end}_id = :id`, { id });
  db.run(
    `INSERT INTO members (${end}_id, ${other}_id, pattern) SELECT :id, value ->> 'id', value ->> 'pattern' FROM json_each(:members)`,
    {
      id,
      members: JSON.stringify(members),
    },
  );
}

export interface Edited {
  id: number;
  version: number;
}

/** Saves a monitor or a label with its members. Gives its id, or `undefined` if it no longer has the edited version. */
export function saveVersioned(
  db: Database,
  end: End,
  fields: Params,
  members: readonly MemberInput[],
  edited?: Edited,
): number | undefined {
  const names = [...Object.keys(fields), 'changed'];
  const [columns, values] = [names.join(', '), names.map((name) => `:${name}`).join(', ')];
  const params = { ...fields, ...edited, changed: Date.now() };
  return db.transaction(() => {
    const saved = edited
      ? db.run(
          `UPDATE ${end}s SET (${columns}) = (${values}), version = version + 1 WHERE id = :id AND version = :version`,
          params,
        )
      : db.run(`INSERT INTO ${end}s (${columns}) VALUES (${values})`, params);
    if (saved.changes === 0) return undefined;
    const id = edited?.id ?? saved.id;
    setMembers(db, end, id, members);
    return id;
  });
}
