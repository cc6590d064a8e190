// Serves the table under Express with one engine, and tells its parent the port and, on request, the heap.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import * as expressHandlebars from 'express-handlebars';
import fs from 'fs-extra';
import { createEngine } from 'renderables';
import { pages, engine as viewEngine } from 'renderables/express';
import * as dropIn from 'renderables/express-handlebars';
import { Table } from '../engines/renderables.js';
import { sources } from '../engines/sources.js';
import { makeRows } from './data.js';

const kind = process.argv[2];
const rows = makeRows(200);
const layout = '<!DOCTYPE html><html><body>{{{body}}}</body></html>';
const app = express();

if (kind === 'res.page') {
  const templates = { ...sources, layout, rows: '<table><tbody>{{render _Array}}</tbody></table>' };
  app.use(pages(createEngine({ templates, layout: 'layout' })));
  app.get('/', (_, response) => response.page(Table(rows)));
  app.get('/mixed/:id', ({ params: { id } }, response) => {
    const cached = {
      ...Table(rows.slice(0, 3)),
      cache: { key: `${id % 50}`, ttl: 50, tags: ['t'] },
    };
    const slow = {
      template: 'fragment',
      data: ({ signal }) => sleep(id % 10 === 0 ? 60_000 : 1, rows[0], { signal }),
      timeout: 60_000,
      fallback: { template: 'target' },
      placeholder: { template: 'target' },
    };
    response.page(
      { template: 'rows', aggregate: 'array', children: [cached, slow] },
      { stream: id % 20 < 10, nonce: `nonce-${id}` },
    );
  });
} else {
  const views = mkdtempSync(join(tmpdir(), 'renderables-bench-'));
  process.on('exit', () => rmSync(views, { recursive: true }));
  const files = { 'layouts/main': layout, 'partials/row': sources.row, table: sources.table };
  for (const [name, source] of Object.entries(files))
    fs.outputFileSync(join(views, `${name}.handlebars`), source);
  const engines = {
    'express-handlebars': expressHandlebars.engine,
    'drop-in': dropIn.engine,
    'drop-in, by context': () => dropIn.engine({ escaping: 'contextual' }),
    'view engine': viewEngine,
  };
  app.engine('handlebars', engines[kind]());
  app.set('views', views).set('view engine', 'handlebars').enable('view cache');
  app.get('/', (_, response) => response.render('table', { rows }));
}

const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
process.on('message', async () => {
  for (let i = 0; i < 3; i++) await sleep(100).then(() => globalThis.gc());
  process.send(process.memoryUsage().heapUsed);
});
