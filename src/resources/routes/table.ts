import { tableCsv } from '../../admin/index.js';
import { show } from '../pages/frame.js';
import { HomePage } from '../pages/home.js';
import { ListPage } from '../pages/list.js';
import { exportTable } from '../pages/table.js';
import { ViewPage } from '../pages/view.js';
import { actOnRow } from './actions.js';
import { bulk } from './bulk.js';
import { askToDeleteRow, deleteRow } from './delete.js';
import { saveForm, showForm } from './form.js';
import type { Route } from './route.js';

type Handler = Pick<Route, 'handle'>;

const home: Handler = { handle: async (visit) => show(visit, await HomePage(visit)) };

const list: Handler = {
  handle: async (visit, { resource }) => show(visit, await ListPage(visit, resource)),
};

const view: Handler = {
  handle: async (visit, { resource, row }) => show(visit, await ViewPage(visit, resource, row)),
};

const csv: Handler = {
  handle(visit, { resource }) {
    const { locale, timeZone } = visit.site;
    const options = { locals: { locale, timeZone }, signal: visit.request.signal };
    return tableCsv(exportTable(visit, resource), options);
  },
};

/** Every route below `base` that needs a user. The first whose path fits is taken. */
export const ROUTES = [
  { method: 'GET', path: '', rights: [], ...home },
  { method: 'GET', path: '/:table', rights: ['list'], ...list },
  { method: 'GET', path: '/:table/-/csv', rights: ['list', 'export'], ...csv },
  { method: 'POST', path: '/:table/-/bulk', rights: ['list'], ...bulk },
  { method: 'GET', path: '/:table/new', rights: ['create'], handle: showForm },
  { method: 'POST', path: '/:table/new', rights: ['create'], ...saveForm },
  { method: 'GET', path: '/:table/:key', rights: ['view'], ...view },
  { method: 'GET', path: '/:table/:key/edit', rights: ['edit'], handle: showForm },
  { method: 'POST', path: '/:table/:key/edit', rights: ['edit'], ...saveForm },
  { method: 'GET', path: '/:table/:key/delete', rights: ['delete'], handle: askToDeleteRow },
  { method: 'POST', path: '/:table/:key/delete', rights: ['delete'], handle: deleteRow },
  { method: 'POST', path: '/:table/:key/actions/:action', rights: [':action'], handle: actOnRow },
] as Route<unknown>[];
