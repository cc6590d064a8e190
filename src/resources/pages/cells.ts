import { Badge, type Content, Link } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { truncate } from '../../values/text.js';
import type { Visit } from '../context.js';
import type { Detail } from '../kinds/kind.js';
import type { Attribute } from '../model/resource.js';
import { cellOf, linkOf, type Row, type RowLink } from '../row.js';

const MAX_IN_LIST = 80;
/** Of a value that is too long to edit, a page shows this much. */
const MAX_OF_CUT = 10_000;

export const LinkTo = ({ text, href }: RowLink): Content => (href ? Link(text, href) : text);

/** What stands for a value: the title of the row that it points to, or the text of its option. */
function substitute({ reference, options, isConcealed }: Attribute, row: Row, cell: string) {
  const link = linkOf(row, reference);
  if (link || isConcealed) return link?.text ?? '';
  const found = options.options?.find((it) => typeof it !== 'string' && String(it.value) === cell);
  return typeof found === 'object' ? found.text : undefined;
}

export function cellText({ site }: Visit, attribute: Attribute, row: Row, detail: Detail): string {
  const { column, kind } = attribute;
  const [cell, size] = [cellOf(row, column), row.cut?.get(column)];
  if (cell === null) return '';
  const text =
    size === undefined
      ? (substitute(attribute, row, cell) ?? kind.show(attribute, cell, site, detail))
      : `${truncate(cell, MAX_OF_CUT).replace(/…$/, '')}… (${size} B)`;
  return detail === 'short' ? truncate(text, MAX_IN_LIST) : text;
}

export function exportedText(attribute: Attribute, row: Row): string | null {
  const cell = cellOf(row, attribute.column);
  return cell && (substitute(attribute, row, cell) ?? attribute.kind.export(attribute, cell));
}

const Prose = (text: string, isCode: boolean): Renderable => ({
  template: 'resources/prose',
  data: { text, isCode },
});

export function CellContent(visit: Visit, attribute: Attribute, row: Row, detail: Detail): Content {
  const { column, options, kind, reference } = attribute;
  const text = cellText(visit, attribute, row, detail);
  const href = linkOf(row, reference)?.href;
  if (href || text === '') return LinkTo({ text, href });
  const look = kind.look?.(`${cellOf(row, column)}`);
  if (typeof look === 'object') return Badge(text, look.badge);
  if (options.options) return Badge(text);
  const isCode = look === 'code' || row.binary?.has(column) === true;
  const isProse = isCode || row.cut?.has(column) || text.includes('\n');
  return detail === 'exact' && isProse ? Prose(text, isCode) : text;
}
