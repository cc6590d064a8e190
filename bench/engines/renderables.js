import { createEngine } from 'renderables';
import { MonitorView, templates } from './monitor-view.js';

export const engine = createEngine({
  templates,
});

const Row = (row) => ({ name: 'Row', template: 'row', data: row, scripts: ['/row.js'] });
export const Table = (rows) => ({ template: 'rows', aggregate: 'array', children: rows.map(Row) });

export const table = (rows) => engine.renderTemplate('table', { rows });
export const tree = (rows) => engine.render(Table(rows));
export const fragment = (row) => engine.renderTemplate('fragment', row);
export const page = (monitor) => engine.render(MonitorView(monitor));
