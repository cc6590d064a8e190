import { sql } from 'kysely';
import type { Run, Session } from '../dialect.js';
import { isTimestamp, string, withSetting } from './values.js';

const kill = async (run: Run, id: unknown): Promise<void> =>
  void (await run(sql`kill query ${sql.lit(Number(id))}`));

/** The session's offset at an instant, if its clocks show that time twice and it is not the first. */
async function findRepeatedOffset(run: Run, cell: string): Promise<string | undefined> {
  const seconds = Math.floor(Date.parse(cell.replace(' ', 'T')) / 1000);
  if (!(seconds > 0)) return undefined;
  const local = sql`concat(from_unixtime(${sql.lit(seconds)}))`;
  const [found] = await run(
    sql`select timestampdiff(minute, ${string(new Date(seconds * 1000).toISOString().slice(0, 19))}, ${local}) as minutes
        from dual where unix_timestamp(${local}) <> ${sql.lit(seconds)}`,
  );
  if (!found) return undefined;
  const minutes = Number(found.minutes);
  return `${minutes < 0 ? '-' : '+'}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

export const createSession = (isMaria: boolean): Session => ({
  // The default would go on showing rows as they were before a lock was granted.
  isolation: 'read committed',

  async begin(run) {
    const [found] = await run(sql`select connection_id() as id`);
    await run(sql`savepoint renderables`);
    return {
      // Outside a transaction, a savepoint ends with its own statement.
      async isOpen() {
        await run(sql`savepoint renderables_probe`);
        await run(sql`release savepoint renderables_probe`);
        return true;
      },
      finish: async () => void (await run(sql`release savepoint renderables`)),
      cancel: (other) => kill(other, found?.id),
    };
  },

  async cancel(run, tag) {
    const running = await run(
      sql`select id as id from information_schema.processlist
          where id <> connection_id() and instr(info, ${string(tag)}) between 1 and 40`,
    );
    for (const { id } of running) await kill(run, id);
  },

  // A timestamp is always read in the session's zone. Only a fixed offset names each instant once.
  async opening(run, verb, _table, written) {
    let offset: string | undefined;
    for (const [column, cell] of written)
      if (isTimestamp(column) && typeof cell === 'string')
        offset ??= await findRepeatedOffset(run, cell);
    return offset === undefined ? undefined : withSetting(isMaria, verb, `time_zone = '${offset}'`);
  },
});
