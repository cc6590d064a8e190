import { assertSameOrigin } from '../../forms/index.js';
import { serveAssets } from '../../http/index.js';
import type { Auth } from '../auth/login.js';
import { ONCE } from '../changes/once.js';
import { isOutdated, type Site, type Visit } from '../context.js';
import { within } from '../database/deadline.js';
import { findCause, isDatabaseError } from '../database/errors.js';
import { causesOf, HookFailure, retryWithValues } from '../hooks.js';
import { goTo, show } from '../pages/frame.js';
import { ProblemPage } from '../pages/problem.js';
import { decodeStep } from '../paths.js';
import { demand } from '../read/access.js';
import { notFound, Refusal, StaleSchema } from '../refusal.js';
import { BRIEF_MS, explain, Mismatch } from './problems.js';
import { findPermittedRow, type Route, type Target } from './route.js';
import { ROUTES } from './table.js';
import { answerVisitor } from './visitor.js';

type AnyRoute = Route<unknown>;

const stepsOf = (path: string): string[] => path.replace(/\/$/, '').split('/').slice(1);

/** The routes of the first path that fits, one for each method. */
function findRoutes(steps: string[]): AnyRoute[] {
  const fits = ({ path }: AnyRoute): boolean =>
    stepsOf(path).length === steps.length &&
    stepsOf(path).every((step, index) => step.startsWith(':') || step === steps[index]);
  const path = ROUTES.find(fits)?.path;
  return ROUTES.filter((route) => route.path === path);
}

/** What a path names, unless its table has no pages. */
function findTarget(visit: Visit, { path }: AnyRoute, steps: string[]): Target | undefined {
  const step = (name: string): string | undefined => steps[stepsOf(path).indexOf(name)];
  const [table, action] = [step(':table'), step(':action')];
  const resource = [...visit.resources.values()].find(
    (it) => it.hasPages && table !== undefined && it.table.name === decodeStep(table),
  );
  const target = { resource, key: step(':key'), action: action && (decodeStep(action) ?? '') };
  return resource || table === undefined ? (target as Target) : undefined;
}

/** Checks a route's rights. For a path with a key, that gives the target its row. */
async function authorise(visit: Visit, { rights }: AnyRoute, target: Target): Promise<void> {
  for (const given of rights) {
    const right = given === ':action' ? target.action : given;
    if (target.key === undefined) await demand(visit, target.resource, right);
    else target.row = await findPermittedRow(visit, target, right);
  }
}

/** Whether the admin named a column that is no longer there, or refused a value by a rule that may be gone. */
async function isStale(visit: Visit, error: unknown): Promise<boolean> {
  if (error instanceof StaleSchema) return true;
  if (error instanceof Refusal) return error.status === 422 && isOutdated(visit).catch(() => false);
  const own = causesOf(error).find((it) => it instanceof HookFailure || isDatabaseError(it));
  return isDatabaseError(own) && findCause(visit.site.dialect, own) === 'schema';
}

async function follow(visit: Visit, route: AnyRoute, target: Target, steps: string[]) {
  const { site, url } = visit;
  const read = await route.read?.(visit, target);
  const attempt = () =>
    retryWithValues(async () => {
      await authorise(visit, route, target);
      return route.handle(visit, target, read?.body);
    });
  async function work() {
    try {
      return await attempt();
    } catch (error) {
      if (!(await isStale(visit, error))) throw error;
    }
    await within(site.timeout, site.schema.load()).catch((error) => {
      throw error instanceof TypeError ? new Mismatch(error.message) : error;
    });
    visit.resources = site.schema.resources;
    const fresh = findTarget(visit, route, steps);
    if (!fresh) throw notFound(visit);
    Object.assign(target, fresh, { row: undefined });
    return attempt();
  }
  const token = route.method === 'POST' && (read?.token ?? url.searchParams.get(ONCE));
  const post = token && JSON.stringify([token, url.pathname, url.search, read?.sent]);
  const result = await (post ? site.usedForms.use(post, work) : work());
  return 'messages' in result ? goTo(visit, result) : result;
}

async function refuseMethod(visit: Visit, routes: AnyRoute[]): Promise<Response> {
  const refusal = new Refusal(405, visit.site.say('This address does not take such a request.'));
  const response = await show(visit, ProblemPage(visit, refusal), 405);
  const methods = routes.map(({ method }) => (method === 'GET' ? 'GET, HEAD' : method));
  response.headers.set('allow', methods.join(', '));
  return response;
}

async function answer(visit: Visit, auth: Auth): Promise<Response> {
  const { request, site, url } = visit;
  const steps = stepsOf(url.pathname.slice(site.base.length));
  const routes = findRoutes(steps);
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  const route = routes.find((each) => each.method === method);
  const target = routes[0] && findTarget(visit, routes[0], steps);
  try {
    if (!`${url.pathname}/`.startsWith(`${site.base}/`))
      throw new Refusal(
        404,
        `This admin's \`base\` is "${site.base}", but it was asked for "${url.pathname}".`,
      );
    assertSameOrigin(request);
    const open = steps.length === 2 && steps[0] === '-' && auth.routes.get(`${steps[1]}`);
    if (open) return await open(visit);
    try {
      visit.user = await auth.findUser(visit);
    } catch (error) {
      // Sessions are often in the database too. The page about its absence can still show what was typed.
      if (route?.recover && target) await route.read?.(visit, target);
      throw error;
    }
    if (!visit.user) return await answerVisitor(visit, auth.loginUrl);
    if (!target) throw notFound(visit);
    return await (route ? follow(visit, route, target, steps) : refuseMethod(visit, routes));
  } catch (error) {
    const refusal = await explain(visit, error);
    const { status } = refusal;
    if (status >= 500) visit.db = site.database.connect(Math.min(site.timeout, BRIEF_MS));
    const recover = async () => visit.user && target && route?.recover?.(visit, target, refusal);
    const recovered = await retryWithValues(recover).catch(() => undefined);
    return (recovered as Response | undefined) || show(visit, ProblemPage(visit, refusal), status);
  }
}

export function createRouter(site: Site, auth: Auth): (request: Request) => Promise<Response> {
  const assets = serveAssets(site.engine);
  return async (request) => {
    const url = new URL(request.url);
    if (url.pathname.startsWith(`${site.base}/-/assets/`)) return assets(request);
    await site.schema.refreshIfOld();
    // A person who posts and leaves still means it to be saved.
    const db = site.database.connect(
      site.timeout,
      request.method === 'POST' ? undefined : request.signal,
    );
    const response = await answer(
      { site, resources: site.schema.resources, request, url, user: undefined, db },
      auth,
    );
    response.headers.set('cache-control', 'no-store');
    response.headers.set('x-frame-options', 'SAMEORIGIN');
    response.headers.set('x-content-type-options', 'nosniff');
    if (response.status === 503) {
      response.headers.set('retry-after', '5');
      await site.dialect.session.recover?.();
    }
    return response;
  };
}
