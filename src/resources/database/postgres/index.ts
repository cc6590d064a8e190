import { sql } from 'kysely';
import type { Dialect, Run, RunTogether } from '../dialect.js';
import { markSchema, readTables } from './catalogue.js';
import { errors } from './errors.js';
import { session } from './session.js';
import { createValues } from './values.js';

export async function openPostgres(run: Run, runTogether: RunTogether): Promise<Dialect> {
  // postgres.js encodes a parameter by its column's type, and so takes the text `true` for false.
  const [found] = await run(sql`select ${'true'}::boolean::text || ${'[1]'}::json::text as sent`);
  return {
    supports: {
      isRemote: true,
      locksRows: true,
      returnsRows: true,
      enforcesTypes: true,
      hasDecimals: true,
      hasDistinctOn: true,
      cascadeDepth: Infinity,
      defaultRow: 'default values',
    },
    readTables: (schema) =>
      runTogether(async (inside) => {
        // Compiling these queries would take seconds, and running them takes milliseconds.
        await inside(sql`set local jit = off`);
        return readTables(inside, schema);
      }),
    markSchema,
    values: createValues(found?.sent !== 'true[1]'),
    errors,
    session,
  };
}
