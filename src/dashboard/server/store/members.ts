import type { Member } from '../../model.js';
import type { Database } from './database.js';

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

export function setMembers(
  db: Database,
  end: End,
  id: number,
  members: readonly MemberInput[],
): void {
  db.run(`DELETE FROM members WHERE ${end}_id = :id`, { id });
  db.run(
    `INSERT INTO members (${end}_id, ${otherThan(end)}_id, pattern) SELECT :id, value ->> 'id', value ->> 'pattern' FROM json_each(:members)`,
    { id, members: JSON.stringify(members) },
  );
}
