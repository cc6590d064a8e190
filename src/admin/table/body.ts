import type { Locals, Renderable } from '../../index.js';
import { STAMP, type Stamp } from '../../support/stamp.js';
import {
  isOrdinaryTime,
  isTime,
  joinPieces,
  type Piece,
  toPieces,
} from '../../values/datum/show.js';
import { formatIso } from '../../values/time.js';
import { type Content, withContent } from '../content.js';
import { bulkFormId, rowKey } from './bulk.js';
import { cellContent } from './cells.js';
import { type Column, cellValue, type TableState } from './state.js';

export const columnClasses = <Row>({ align, secondary, wrap }: Column<Row>): string =>
  [align && 'text-end', secondary && 'd-none d-md-table-cell', wrap && 'text-break']
    .filter(Boolean)
    .join(' ');

const ROW = { name: 'Row', template: 'admin/table-row' };
const CELL = { template: 'admin/table-cell' };
const TICK = { template: 'admin/table-tick' };
const TEXT = { template: 'admin/text' };
const TIME = { template: 'admin/time' };
const LINK = { name: 'Link', template: 'admin/link' };
const BADGE = { name: 'Badge', template: 'admin/badge' };

const textStamp = (text: string) => ({ [STAMP]: TEXT, text });

const pieceStamp = (piece: Piece, locals: Locals) =>
  isTime(piece)
    ? { [STAMP]: TIME, time: formatIso(piece), date: piece }
    : textStamp(joinPieces([piece], locals));

function valueStamps(value: unknown, locals: Locals): Stamp[] {
  if (typeof value === 'string') return value === '' ? [] : [textStamp(value)];
  if (typeof value === 'number') return [textStamp(String(value))];
  if (value instanceof Date && isOrdinaryTime(value)) return [pieceStamp(value, locals)];
  return toPieces(value).map((piece) => pieceStamp(piece, locals));
}

/** A `Link` or `Badge` to which nothing was added is only a template and its data. */
function widgetStamp(widget: Renderable) {
  const { name, template } = widget;
  const kind = name === LINK.name ? LINK : BADGE;
  if (name !== kind.name || template !== kind.template) return undefined;
  if (!hasKeys(widget, 3) || !hasKeys(widget.data, 2)) return undefined;
  const { text, href, tone } = widget.data as Record<string, unknown>;
  if (text === undefined || (kind === LINK ? href : tone) === undefined) return undefined;
  return kind === LINK ? { [STAMP]: LINK, text, href } : { [STAMP]: BADGE, text, tone };
}

const hasKeys = (value: unknown, count: number): boolean =>
  value?.constructor === Object && Object.keys(value).length === count;

function contentStamps(content: Content, locals: Locals): Stamp[] | undefined {
  if (content === null || content === undefined || content === false) return [];
  if (typeof content === 'function') return undefined;
  if (typeof content !== 'object' || content instanceof Date) return valueStamps(content, locals);
  const stamp = widgetStamp(content as Renderable);
  return stamp && [stamp];
}

/** A template may print a cell's only `text` itself, which is faster than rendering its list. */
const cellStamp = (classes: string, _Array: (Stamp & { text?: unknown })[]) => ({
  [STAMP]: CELL,
  classes,
  text: _Array.length === 1 && _Array[0]?.[STAMP] === TEXT ? _Array[0].text : undefined,
  _Array,
});

export interface Body {
  /** The rows, as `admin/table-row` reads them. */
  _Array: Stamp[];
  /** The cells that need a node. */
  cellNodes: Renderable[];
  /** For each of those, its row's cells and its place among them. */
  gaps: [cells: unknown[], index: number][];
}

export function buildBody<Row>(
  { table: { id, bulk }, columns }: TableState<Row>,
  rows: readonly Row[],
  locals: Locals,
): Body {
  const classes = columns.map(columnClasses);
  const cellNodes: Renderable[] = [];
  const gaps: Body['gaps'] = [];
  const stamps = rows.map((row) => {
    const cells: (object | undefined)[] = [];
    if (bulk) {
      const key = rowKey(bulk, row);
      // Keys travel as JSON, which no browser or parser trims or changes.
      const tick = {
        [STAMP]: TICK,
        form: bulkFormId(id),
        keys: JSON.stringify([key]),
        name: bulk.title?.(row) ?? key,
      };
      cells.push(cellStamp('admin-tick', [tick]));
    }
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index] as Column<Row>;
      const content = column.cell?.(row);
      const parts = column.cell
        ? contentStamps(content, locals)
        : valueStamps(cellValue(column, row), locals);
      if (!parts) {
        cellNodes.push(
          withContent(cellContent(content), { ...CELL, data: { classes: classes[index] } }),
        );
        gaps.push([cells, cells.length]);
      }
      cells.push(parts && cellStamp(classes[index] as string, parts));
    }
    return { [STAMP]: ROW, _Array: cells };
  });
  return { _Array: stamps, cellNodes, gaps };
}

/** Puts the next cell that was composed as a node into its row. */
export function fillGap(into: Record<string, unknown>, cell: { data: object }): void {
  const filled = Number(into.filled ?? 0);
  const [cells, index] = (into.gaps as Body['gaps'])[filled] as Body['gaps'][number];
  cells[index] = cell.data;
  into.filled = filled + 1;
}
