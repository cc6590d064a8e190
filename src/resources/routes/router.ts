import { tableCsv } from '../../admin/index.js';
import { assertSameOrigin } from '../../forms/index.js';
import { serveAssets } from '../../http/index.js';
import { demand } from '../access.js';
import type { Gate } from '../auth/gate.js';
import { releaseStatements } from '../database/release.js';
import type { Resource } from '../model/resource.js';
import { HomePage, ProblemPage, show } from '../pages/frame.js';
import { ListPage } from '../pages/list.js';
import { exportTable } from '../pages/table.js';
import { ViewPage } from '../pages/view.js';
import { decodeStep } from '../paths.js';
import { notFound, Refusal } from '../refusal.js';
import type { Site, Visit } from '../visit.js';
import { readPosted } from '../write/posted.js';
import { actOnRow, actOnRows, deleteRow } from './act.js';
import { postForm, showForm } from './edit.js';
import { refusalOf } from './problems.js';
import { permittedRow } from './rows.js';
import { answerVisitor } from './visitor.js';

interface Route {
  GET?(): Promise<Response>;
  POST?(): Promise<Response>;
  /** The resource whose form is posted here. */
  formOf?: Resource;
}

async function showList(visit: Visit, resource: Resource): Promise<Response> {
  await demand(visit, resource, 'list');
  return show(visit, await ListPage(visit, resource));
}

async function showRow(visit: Visit, resource: Resource, key: string): Promise<Response> {
  return show(
    visit,
    await ViewPage(visit, resource, await permittedRow(visit, resource, key, 'view')),
  );
}

async function exportRows(visit: Visit, resource: Resource): Promise<Response> {
  await demand(visit, resource, 'list');
  await demand(visit, resource, 'export');
  const { locale, timeZone } = visit.site;
  return tableCsv(exportTable(visit, resource), {
    locals: { locale, timeZone },
    signal: visit.request.signal,
  });
}

function routeOf(visit: Visit, [first, key, verb, name, ...rest]: string[]): Route | undefined {
  if (first === undefined) return { GET: async () => show(visit, await HomePage(visit)) };
  const resource = [...visit.site.resources.values()].find(
    ({ table, hasPages }) => hasPages && table.name === decodeStep(first),
  );
  if (!resource || rest.length > 0) return undefined;
  if (key === undefined) return { GET: () => showList(visit, resource) };
  const form = (of?: string): Route => ({
    GET: () => showForm(visit, resource, of),
    POST: () => postForm(visit, resource, of),
    formOf: resource,
  });
  if (name !== undefined)
    return verb === 'actions'
      ? { POST: () => actOnRow(visit, resource, key, decodeStep(name) ?? '') }
      : undefined;
  if (verb === undefined)
    return key === 'new' ? form() : { GET: () => showRow(visit, resource, key) };
  if (key === '-' && verb === 'csv') return { GET: () => exportRows(visit, resource) };
  if (key === '-' && verb === 'bulk') return { POST: () => actOnRows(visit, resource) };
  if (verb === 'edit') return form(key);
  const remove = () => deleteRow(visit, resource, key);
  return verb === 'delete' ? { GET: remove, POST: remove } : undefined;
}

async function answer(visit: Visit, gate: Gate, steps: string[]): Promise<Response> {
  const { request, site } = visit;
  assertSameOrigin(request);
  const open = steps.length === 2 && steps[0] === '-' && gate.routes.get(`${steps[1]}`);
  if (open) return open(visit);

  const route = routeOf(visit, steps);
  try {
    visit.user = await gate.userOf(request);
  } catch (error) {
    // Sessions are often in the database too. The page about its absence can still show what was typed.
    if (route?.formOf && request.method === 'POST') await readPosted(visit, route.formOf);
    throw error;
  }
  if (!visit.user) return answerVisitor(visit, gate.loginUrl);
  if (!route) throw notFound(visit);
  const handle =
    request.method === 'POST'
      ? route.POST
      : /^(?:GET|HEAD)$/.test(request.method)
        ? route.GET
        : undefined;
  if (handle) return handle();
  const response = await show(
    visit,
    ProblemPage(visit, 405, site.say('This address does not take such a request.')),
    405,
  );
  response.headers.set(
    'allow',
    [route.GET && 'GET, HEAD', route.POST && 'POST'].filter(Boolean).join(', '),
  );
  return response;
}

export function createRouter(site: Site, gate: Gate): (request: Request) => Promise<Response> {
  const assets = serveAssets(site.engine);
  return async (request) => {
    const url = new URL(request.url);
    if (url.pathname.startsWith(`${site.base}/-/assets/`)) return assets(request);
    const visit: Visit = { site, request, url, user: undefined, db: site.options.db };
    let response: Response;
    try {
      if (!`${url.pathname}/`.startsWith(`${site.base}/`))
        throw new Refusal(
          404,
          `This admin's \`base\` is "${site.base}", but it was asked for "${url.pathname}".`,
        );
      response = await answer(
        visit,
        gate,
        url.pathname.slice(site.base.length).replace(/\/$/, '').split('/').slice(1),
      );
    } catch (error) {
      const { status, message } = refusalOf(visit, error);
      response = await show(visit, ProblemPage(visit, status, message), status);
    }
    response.headers.set('cache-control', 'no-store');
    response.headers.set('x-frame-options', 'SAMEORIGIN');
    response.headers.set('x-content-type-options', 'nosniff');
    if (response.status === 503) {
      response.headers.set('retry-after', '5');
      if (site.dialect.name === 'sqlite') await releaseStatements();
    }
    return response;
  };
}
