// Whether a row is still the one that a person saw. Most tables have no version column, and a key can be
// used again, so a page carries a fingerprint of its row.
import { digest } from '../../values/text.js';
import type { Column } from '../database/schema.js';
import { BOOKKEEPING } from '../kinds/datetime.js';
import { type Attribute, isShown, type Resource } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { cellOf, type Row } from '../row.js';

const MAX_ROWS = 10_000;
const MAX_VERSIONS = 100;
/** Less than a list reads, so that every page takes the same fingerprint. */
const SAMPLED = 200;

const marked = ({ attributes, key }: Resource): Attribute[] =>
  attributes.filter((it) => isShown(it) && !it.isConcealed && !key.includes(it.column));

/** A short mark for each of a row's shown values. */
export const fingerprint = (resource: Resource, row: Row): string =>
  marked(resource)
    .map(({ column }) => {
      const cell = cellOf(row, column);
      return cell === null ? '' : digest(cell.slice(0, SAMPLED)).slice(-5);
    })
    .join('.');

/** The columns that have changed since a fingerprint was taken. */
export function changedSince(resource: Resource, row: Row, was: string | undefined): Attribute[] {
  const [then, now] = [was?.split('.'), fingerprint(resource, row).split('.')];
  if (then?.length !== now.length) return [];
  return marked(resource).filter((_attribute, index) => then[index] !== now[index]);
}

/** No edit changes when a row was made, or the uuid that it was given. */
const isBirthmark = ({ column, reference }: Attribute): boolean =>
  (BOOKKEEPING.test(column.name) && /created|inserted/i.test(column.name)) ||
  (!reference && /^(?:uu|gu)id$/i.test(column.name));

/** Whether so much differs that it is more likely another row than an edit. */
function looksReplaced(resource: Resource, row: Row, changed: Attribute[], own: Column[]): boolean {
  if (changed.some(isBirthmark)) return true;
  const vouching = marked(resource).filter(
    (it) =>
      !changed.includes(it) &&
      !own.includes(it.column) &&
      !it.kind.isShared &&
      !it.reference &&
      it.column.defaultSql === undefined &&
      cellOf(row, it.column),
  );
  const { titleColumns } = resource;
  const isRenamed =
    titleColumns.length > 0
      ? changed.some(({ column }) => titleColumns.includes(column))
      : changed.length > 1;
  return isRenamed && changed.length > vouching.length;
}

type Fate = 'changed' | 'deleted';

/** What this process has lately done to rows, which settles what their values only suggest. */
export class RowLog {
  readonly #rows = new Map<string, Map<string, Fate>>();

  record(resource: Resource, before: Row, fate: Fate): void {
    const id = `${keyOf(resource, before)}/${resource.table.name}`;
    const versions = this.#rows.get(id) ?? new Map<string, Fate>();
    if (fate === 'deleted') for (const version of versions.keys()) versions.set(version, fate);
    versions.set(fingerprint(resource, before), fate);
    this.#rows.set(id, versions);
    if (versions.size > MAX_VERSIONS) versions.delete(versions.keys().next().value as string);
    if (this.#rows.size > MAX_ROWS) this.#rows.clear();
  }

  /** Whether another row has taken this one's key. `own` are the columns that the person is changing. */
  isReplaced(resource: Resource, row: Row, was: string | undefined, own: Column[] = []): boolean {
    const changed = changedSince(resource, row, was);
    if (changed.length === 0) return false;
    const fate = this.#rows.get(`${keyOf(resource, row)}/${resource.table.name}`)?.get(`${was}`);
    return fate ? fate === 'deleted' : looksReplaced(resource, row, changed, own);
  }
}
