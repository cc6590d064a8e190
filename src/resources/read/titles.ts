import { allowed } from '../access.js';
import type { Column, Reference } from '../database/schema.js';
import { type Attribute, attributeOf, isShown, type Resource } from '../model/resource.js';
import { hasPage, rowPath } from '../paths.js';
import { showCell } from '../values/show.js';
import { cellOf, cellsOf, type Row, resourceOf, type Title, type Visit } from '../visit.js';
import { type Selection, selectMatching } from './select.js';

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).replace(/\p{Surrogate}$/u, '')}…` : text;

const MAX_TITLE = 120;

export function titleOf({ site }: Visit, resource: Resource, row: Row): string {
  const { options, titleColumns, key, singular } = resource;
  const shown = (columns: Column[]): string[] =>
    columns.flatMap((column) => showCell(column, cellOf(row, column) ?? '', site.formats) || []);
  const text =
    typeof options.title === 'function'
      ? String(options.title(row.data) ?? '')
      : shown(titleColumns).join(' ');
  const open = key.filter((column) => isShown(attributeOf(resource, column)));
  return shortened(text.trim() || `${singular} ${shown(open).join(', ')}`.trim(), MAX_TITLE);
}

/** What to select of a row in order to name it and to link to it. */
export const forTitles = (
  { key, titleColumns, options }: Resource,
  more: Column[] = [],
): Partial<Selection> => ({
  columns: [...key, ...titleColumns, ...more],
  hasData: typeof options.title === 'function' || options.can !== undefined,
});

export const linkTo = (visit: Visit, resource: Resource, row: Row): Title => ({
  text: titleOf(visit, resource, row),
  href: hasPage(resource, row) ? rowPath(visit, resource, row) : undefined,
});

/** The rows that some values of a foreign key point to, if the user may see them. */
export async function targetsOf(
  visit: Visit,
  { to, targets }: Pick<Reference, 'to' | 'targets'>,
  tuples: (string | null)[][],
): Promise<Row[]> {
  const resource = resourceOf(visit, to);
  return allowed(
    visit,
    resource,
    'view',
    await selectMatching(visit, resource, targets, tuples, forTitles(resource, targets)),
  );
}

/** Titles by a foreign key's value. A collation may have matched it in another case. */
export async function titlesByValue(
  visit: Visit,
  reference: Reference,
  values: string[],
): Promise<(value: string) => Title | undefined> {
  const resource = resourceOf(visit, reference.to);
  const rows = await targetsOf(
    visit,
    reference,
    [...new Set(values)].map((value) => [value]),
  );
  const exact = new Map(
    rows.map((row) => [`${cellsOf(row, reference.targets)}`, linkTo(visit, resource, row)]),
  );
  if (visit.site.dialect.name !== 'mysql') return (value) => exact.get(value);
  const folded = new Map([...exact].map(([value, title]) => [value.toLowerCase(), title]));
  return (value) => exact.get(value) ?? folded.get(value.toLowerCase());
}

/** Gives rows the titles of what they point to, with one query for each foreign key. */
export async function addTitles(visit: Visit, rows: Row[], attributes: Attribute[]): Promise<void> {
  await Promise.all(
    attributes.map(async ({ column, reference }) => {
      if (!reference) return;
      const titleFor = await titlesByValue(
        visit,
        reference,
        rows.flatMap((row) => cellOf(row, column) ?? []),
      );
      for (const row of rows) {
        const cell = cellOf(row, column);
        const title = cell !== null && titleFor(cell);
        if (title) row.titles = (row.titles ?? new Map()).set(column, title);
      }
    }),
  );
}
