import { STAMP, type Stamp } from '../compose/stamp.js';
import type { Locals, Renderable } from '../index.js';
import { type Content, withContent } from './content.js';
import { bulkFormId, keyOf } from './table-bulk.js';
import { cellContent } from './table-cells.js';
import { type Column, cellValue, type TableState } from './table-state.js';
import { isOrdinaryTime, isTime, joinPieces, type Piece, piecesOf } from './values/show.js';

export const classOf = <Row>({ align, secondary, wrap }: Column<Row>): string =>
  [align && 'text-end', secondary && 'd-none d-md-table-cell', wrap && 'text-break']
    .filter(Boolean)
    .join(' ');

const textStamp = (text: string) => ({ [STAMP]: 'admin/text', text });

const pieceStamp = (piece: Piece, locals: Locals) =>
  isTime(piece)
    ? { [STAMP]: 'admin/time', time: piece.toISOString(), date: piece }
    : textStamp(joinPieces([piece], locals));

function valueStamps(value: unknown, locals: Locals): Stamp[] {
  if (typeof value === 'string') return value === '' ? [] : [textStamp(value)];
  if (typeof value === 'number') return [textStamp(String(value))];
  if (value instanceof Date && isOrdinaryTime(value)) return [pieceStamp(value, locals)];
  return piecesOf(value).map((piece) => pieceStamp(piece, locals));
}

/** A `Link` or `Badge` to which nothing was added is only a template and its data. */
function widgetStamp(widget: object): Stamp | undefined {
  const { template, data } = widget as Renderable;
  if (template !== 'admin/link' && template !== 'admin/badge') return undefined;
  if (!('name' in widget) || !hasKeys(widget, 3) || !hasKeys(data, 2)) return undefined;
  const { text, href, tone } = data as Record<string, unknown>;
  if (text === undefined || (href ?? tone) === undefined) return undefined;
  const stamp =
    href === undefined ? { [STAMP]: template, text, tone } : { [STAMP]: template, text, href };
  return stamp;
}

const hasKeys = (value: unknown, count: number): boolean =>
  value?.constructor === Object && Object.keys(value).length === count;

function contentStamps(content: Content, locals: Locals): Stamp[] | undefined {
  if (content === null || content === undefined || content === false) return [];
  if (typeof content === 'function') return undefined;
  if (typeof content !== 'object' || content instanceof Date) return valueStamps(content, locals);
  const stamp = widgetStamp(content);
  return stamp && [stamp];
}

const cellStamp = (classes: string, _Array: Stamp[]) => ({
  [STAMP]: 'admin/table-cell',
  classes,
  _Array,
});

export interface Body {
  /** The rows, as `admin/table-row` reads them. */
  _Array: { _Array: (object | undefined)[] }[];
  /** The cells that need a node, each named by its place. */
  cellNodes: Renderable[];
}

export function bodyOf<Row>(
  { table: { id, bulk }, columns }: TableState<Row>,
  rows: readonly Row[],
  locals: Locals,
): Body {
  const classes = columns.map(classOf);
  const cellNodes: Renderable[] = [];
  const stamps = rows.map((row, rowIndex) => {
    const cells: (object | undefined)[] = [];
    if (bulk) {
      const key = keyOf(bulk, row);
      // Keys travel as JSON, which no browser or parser trims or changes.
      const tick = {
        [STAMP]: 'admin/table-tick',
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
        const name = `Cell ${rowIndex} ${cells.length}`;
        const data = { classes: classes[index] };
        cellNodes.push(
          withContent(cellContent(content), { name, template: 'admin/table-cell', data }),
        );
      }
      cells.push(parts && cellStamp(classes[index] as string, parts));
    }
    return { [STAMP]: 'admin/table-row', _Array: cells };
  });
  return { _Array: stamps, cellNodes };
}

/** Puts a cell that was composed as a node into its row. */
export function placeCell(
  into: object,
  { name = '', data }: { name?: string; data: object },
): void {
  const [, row, column] = name.split(' ').map(Number) as [number, number, number];
  const cells = (into as Body)._Array[row]?._Array ?? [];
  cells[column] = data;
}
