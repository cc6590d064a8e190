import { sql } from 'kysely';
import type { Dialect, Run } from '../dialect.js';
import { markSchema, readTables } from './catalogue.js';
import { errors } from './errors.js';
import { createSession } from './session.js';
import { createValues } from './values.js';

const UNSAFE_PARAMETERS =
  "This server's sql_mode has NO_BACKSLASH_ESCAPES, but the driver escapes parameters with backslashes. " +
  "The admin's own queries do not depend on that. Those of your hooks and scopes do: remove the mode.";

export async function openMysql(run: Run): Promise<Dialect> {
  const [found] = await run(sql`select version() as version, length(${'\\'}) as size`);
  const isMaria = /mariadb/i.test(`${found?.version}`);
  const values = createValues(isMaria);
  return {
    supports: {
      isRemote: true,
      locksRows: true,
      returnsRows: isMaria,
      enforcesTypes: true,
      hasDecimals: true,
      hasDistinctOn: false,
      cascadeDepth: 14,
      defaultRow: '() values ()',
    },
    readTables: (schema) => readTables(run, schema, isMaria),
    markSchema: (query, schema) => markSchema(query, schema, isMaria),
    values,
    errors,
    session: createSession(isMaria),
    warnings: Number(found?.size) === 1 ? [] : [UNSAFE_PARAMETERS],
  };
}
