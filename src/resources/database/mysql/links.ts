import { sql } from 'kysely';
import type { Run } from '../dialect.js';
import { asText } from './values.js';

type Info = Record<string, string>;

interface Link {
  from: [schema: string, table: string];
  to: [schema: string, table: string];
  onDelete: string;
}

/** Every foreign key on the server. InnoDB's own list is quick, and has the tables that cannot be read. */
async function readAllLinks(run: Run, isMaria: boolean): Promise<Link[]> {
  const parseName = (name = '') =>
    name
      .split('/')
      .map((part) =>
        part.replace(/@([\da-f]{4})/g, (_all, hex) =>
          String.fromCharCode(Number.parseInt(hex, 16)),
        ),
      ) as Link['from'];
  try {
    const rows = await run<Info>(
      sql`select ${asText(sql`for_name`)} as child, ${asText(sql`ref_name`)} as parent, type & 3 as rule
          from information_schema.${sql.raw(isMaria ? 'innodb_sys_foreign' : 'innodb_foreign')}`,
    );
    return rows.map(({ child, parent, rule }) => ({
      from: parseName(child),
      to: parseName(parent),
      onDelete: ['restrict', 'cascade', 'set null'][Number(rule)] as string,
    }));
  } catch {
    // That list needs the PROCESS privilege.
    const rows = await run<Info>(
      sql`select ${asText(sql`constraint_schema`)} as a, ${asText(sql`table_name`)} as b, ${asText(sql`unique_constraint_schema`)} as c,
          ${asText(sql`referenced_table_name`)} as d, ${asText(sql`delete_rule`)} as rule from information_schema.referential_constraints`,
    );
    return rows.map(({ a = '', b = '', c = '', d = '', rule = '' }) => ({
      from: [a, b],
      to: [c, d],
      onDelete: rule,
    }));
  }
}

/** The foreign keys that lead to a schema, also by way of other schemas. */
export async function readLinks(run: Run, chosen: string | undefined, isMaria: boolean) {
  const [found] = await run<Info>(sql`select ${asText(sql`database()`)} as name`);
  const own = chosen ?? found?.name ?? '';
  const all = await readAllLinks(run, isMaria);
  const schemas = new Set([own]);
  for (const schema of schemas)
    for (const { from, to } of all) if (to[0] === schema) schemas.add(from[0]);
  return { own, schemas, links: all.filter(({ to }) => schemas.has(to[0])) };
}
