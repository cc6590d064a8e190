import { sql } from 'kysely';
import type { Dialect, Run } from '../dialect.js';
import { readTables } from './catalogue.js';
import { errors } from './errors.js';
import { session } from './session.js';
import { createValues } from './values.js';

export async function openSqlite(run: Run): Promise<Dialect> {
  const [found] = await run(
    sql`select encoding, (select count(*) from pragma_function_list where name = 'octet_length') as measures
        from pragma_encoding`,
  );
  return {
    supports: {
      isRemote: false,
      locksRows: false,
      returnsRows: true,
      enforcesTypes: false,
      hasDecimals: false,
      hasDistinctOn: false,
      // Its limit is 1,000 in most builds, and triggers count towards it.
      cascadeDepth: 90,
      defaultRow: 'default values',
    },
    readTables: () => readTables(run),
    markSchema: async (query) =>
      JSON.stringify(
        await query(sql`select '' || schema_version as mark from pragma_schema_version`),
      ),
    values: createValues(`${found?.encoding}`, Number(found?.measures) > 0),
    errors,
    session,
  };
}
