import { sql } from 'kysely';
import type { Session } from '../dialect.js';

const IS_ABORTED = '25P02';

export const session: Session = {
  async begin(run, timeout) {
    // The setting is local, so it also holds behind a pooler, and where no connection is free to cancel.
    const [found] = await run(
      sql`select txid_current()::text as id, pg_backend_pid()::text as pid,
        set_config('statement_timeout', least(nullif(setting::integer, 0), ${sql.lit(Math.ceil(timeout))})::text, true)
        from pg_settings where name = 'statement_timeout'`,
    );
    const [id, pid] = [sql.raw(`${found?.id}`), sql.raw(`${found?.pid}`)];
    return {
      // After an error it refuses every statement, until a hook goes back to a savepoint of its own.
      isOpen: () =>
        run(sql`select txid_current_if_assigned()::text as id`).then(
          ([now]) => now?.id === found?.id,
          (error) => error.code === IS_ABORTED,
        ),
      // This fails in an aborted transaction, whose COMMIT would roll back without a word.
      finish: async () => void (await run(sql`set constraints all immediate`)),
      cancel: async (other) => void (await other(sql`select pg_cancel_backend(${pid})`)),
      async wasCommitted(other) {
        const [now] = await other(sql`select txid_status(${id}) as status`);
        return { committed: true, aborted: false }[`${now?.status}`];
      },
    };
  },

  async cancel(run, tag) {
    await run(
      sql`select pg_cancel_backend(pid) from pg_stat_activity
          where state = 'active' and pid <> pg_backend_pid() and strpos(query, ${tag}) > 0`,
    );
  },
};
