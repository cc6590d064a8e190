import type { Renderable } from '../index.js';
import { type Content, withContent } from './content.js';
import { keyOf, Tick } from './table-bulk.js';
import { cellContent } from './table-cells.js';
import { type Column, columnsOf, type TableOptions } from './table-state.js';

export const classOf = <Row>({ align, secondary, wrap }: Column<Row>): string =>
  [align && 'text-end', secondary && 'd-none d-md-table-cell', wrap && 'text-break']
    .filter(Boolean)
    .join(' ');

const Cell = (content: Content, classes: string): Renderable =>
  withContent(content, { template: 'admin/table-cell', data: { classes } });

export function TableRows<Row>(table: TableOptions<Row>, rows: readonly Row[]): Renderable[] {
  const { id, bulk } = table;
  const columns = columnsOf(table);
  return rows.map((row) => {
    const cells = columns.map((column) => Cell(cellContent(column, row), classOf(column)));
    if (bulk) {
      const key = keyOf(bulk, row);
      cells.unshift(Cell(Tick(id, key, bulk.title?.(row) ?? key), 'admin-tick'));
    }
    return withContent(cells, { name: 'Row', template: 'admin/table-row' });
  });
}
