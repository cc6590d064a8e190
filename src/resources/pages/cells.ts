import { Badge, type Content, Link } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Attribute } from '../model/resource.js';
import { shortened } from '../read/titles.js';
import { isYes, optionText, showCell } from '../values/show.js';
import { cellOf, type Row, type Title, type Visit } from '../visit.js';

const MAX_IN_LIST = 80;

export const TitleLink = ({ text, href }: Title): Content => (href ? Link(text, href) : text);

/** A value as plain text: the title of what it points to, an option's text, or itself. */
export function cellText(
  { site }: Visit,
  attribute: Attribute,
  row: Row,
  detail: 'short' | 'exact',
): string {
  const { column } = attribute;
  const cell = cellOf(row, column);
  if (cell === null) return '';
  if (column.kind === 'boolean') return isYes(cell) ? site.say('Yes') : site.say('No');
  const text =
    row.titles?.get(column)?.text ??
    optionText(attribute, cell) ??
    showCell(column, cell, site.formats, detail);
  return detail === 'short' ? shortened(text, MAX_IN_LIST) : text;
}

const Prose = (text: string, isCode: boolean): Renderable => ({
  template: 'resources/prose',
  data: { text, isCode },
});

export function CellContent(
  visit: Visit,
  attribute: Attribute,
  row: Row,
  detail: 'short' | 'exact',
): Content {
  const { column, options } = attribute;
  const text = cellText(visit, attribute, row, detail);
  const href = row.titles?.get(column)?.href;
  if (href || text === '') return TitleLink({ text, href });
  if (column.kind === 'boolean')
    return Badge(text, isYes(`${cellOf(row, column)}`) ? 'success' : 'secondary');
  if (column.choices || options.options) return Badge(text);
  const isCode = column.kind === 'json' || row.binary?.has(column) === true;
  return detail === 'exact' && (isCode || text.includes('\n')) ? Prose(text, isCode) : text;
}
