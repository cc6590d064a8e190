import { sql } from 'kysely';
import { parseTime } from '../../../values/time.js';
import { sleep } from '../deadline.js';
import type { Session } from '../dialect.js';
import type { Cell, Column } from '../schema.js';
import { spellTime } from '../time-spelling.js';

export const session: Session = {
  async begin(run) {
    // A transaction that has read cannot wait for another writer, so it takes the write lock first.
    // Kysely cannot `begin immediate`. This pragma takes the lock, and changes no row.
    await run(sql`pragma incremental_vacuum(1)`);
    await run(sql`savepoint renderables`);
    return {
      // BEGIN fails inside a transaction. If it does not, the ROLLBACK that follows ends this one.
      isOpen: () =>
        run(sql`begin`).then(
          () => false,
          (error) => /within a transaction/.test(error.message),
        ),
      finish: async () => void (await run(sql`release renderables`)),
    };
  },

  // `current_timestamp` is text of one spelling, whatever the column's other rows hold.
  async defaults(run, missing) {
    const found = new Map<Column, Cell>();
    for (const column of missing) {
      const { defaultSql = '', spelling, category } = column;
      const hasOwnSpelling = spelling !== undefined || category === 'instant';
      if (!hasOwnSpelling || !/current_|'now'|\(\s*\)/i.test(defaultSql)) continue;
      const [row] = await run(sql`select (${sql.raw(defaultSql)}) as time`);
      const time = parseTime(`${row?.time}`);
      if (time) found.set(column, spellTime(column, time.date, time.fraction));
    }
    return found;
  },

  // `on conflict replace` would delete another row without a word.
  opening: async (_run, verb, table) =>
    table.resolvesConflicts ? sql.raw(`${verb} or abort`) : undefined,

  // libsql leaves a statement that met a lock open until it is collected, and until then no transaction
  // on its connection can commit. Kysely gives no way to reach it, so this brings on a collection: large
  // buffers do that, and take no memory while they are untouched.
  async recover() {
    const witness = new WeakRef({});
    for (let round = 0; round < 20; round++) {
      await sleep(0);
      for (let count = 0; count < 3; count++) new ArrayBuffer(2 ** 26);
      await sleep(0);
      if (!witness.deref()) break;
    }
    await sleep(0);
  },
};
