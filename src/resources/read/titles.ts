import { truncate } from '../../values/text.js';
import type { Visit } from '../context.js';
import type { Column } from '../database/schema.js';
import { callHook } from '../hooks.js';
import { attributeOf, isShown, type Resource } from '../model/resource.js';
import { hasPage, rowPath } from '../paths.js';
import { cellOf, type Row, type RowLink } from '../row.js';

const MAX_TITLE = 120;

export function titleOf(visit: Visit, resource: Resource, row: Row): string {
  const { options, titleColumns, spareTitles, key, singular, table } = resource;
  const { title } = options;
  const shown = (columns: Column[]): string[] =>
    columns.flatMap((column) => {
      const [attribute, cell] = [attributeOf(resource, column), cellOf(row, column)];
      return (cell && attribute.kind.show(attribute, cell, visit.site, 'short').trim()) || [];
    });
  const text =
    typeof title === 'function'
      ? String(callHook(visit, `${table.name}.title`, () => title(row.data)) ?? '').trim()
      : shown(titleColumns).join(' ') || shown(spareTitles)[0];
  if (text) return truncate(text, MAX_TITLE);
  const open = key.filter((column) => isShown(attributeOf(resource, column)));
  return truncate(`${singular} ${shown(open).join(', ')}`.trim(), MAX_TITLE);
}

/** What to select of a row in order to name it and to link to it. */
export const namingColumns = ({ key, titleColumns, spareTitles }: Resource): Column[] => [
  ...key,
  ...titleColumns,
  ...spareTitles,
];

export const linkTo = (visit: Visit, resource: Resource, row: Row): RowLink => ({
  text: titleOf(visit, resource, row),
  href: hasPage(resource, row) ? rowPath(visit, resource, row) : undefined,
});
