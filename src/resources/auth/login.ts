import type { StandardSchemaV1 } from '@standard-schema/spec';
import { parseForm } from '../../forms/index.js';
import { redirect } from '../../http/index.js';
import { readCookies, writeCookie } from '../../support/cookies.js';
import type { Site, Visit } from '../context.js';
import { callHook } from '../hooks.js';
import type { FormAuth } from '../options.js';
import { isSecure, show } from '../pages/frame.js';
import { homePath } from '../paths.js';
import { createSessions, LIFE_SECONDS } from './session.js';
import { createThrottle } from './throttle.js';

export interface Auth {
  findUser(visit: Visit): unknown;
  loginUrl: string;
  /** Its own routes below `base/-/`, which visitors may reach. */
  routes: Map<string, (visit: Visit) => Promise<Response>>;
}

const COOKIE = 'admin-session';
const MAX_COOKIE = 4000;

const ANYTHING: StandardSchemaV1<unknown, Record<string, unknown>> = {
  '~standard': {
    version: 1,
    vendor: 'renderables',
    validate: (value) => ({ value: Object(value) }),
  },
};

/** Where to go after logging in: only ever a page of this admin. */
function nextPath({ url, site }: Visit): string {
  const next = url.searchParams.get('next') ?? '';
  const wanted = URL.canParse(next, url.origin) ? new URL(next, url.origin) : undefined;
  const isOurs =
    wanted?.origin === url.origin &&
    wanted.pathname.startsWith(homePath(site)) &&
    !wanted.pathname.startsWith('//');
  return isOurs ? wanted.pathname + wanted.search : homePath(site);
}

async function createFormAuth(site: Site, auth: FormAuth<unknown>): Promise<Auth> {
  const { base, say } = site;
  const sessions = await createSessions(auth.secret, base);
  const throttle = createThrottle();
  const loginUrl = `${base}/-/login`;

  const tokensIn = (request: Request): string[] =>
    readCookies(request.headers.get('cookie'), COOKIE).slice(0, 4);

  function withCookie(visit: Visit, to: string, token: string): Response {
    const maxAge = token ? LIFE_SECONDS : 0;
    const cookie = writeCookie(COOKIE, token, {
      path: base || '/',
      maxAge,
      secure: isSecure(visit),
    });
    if (cookie.length > MAX_COOKIE)
      throw new RangeError(
        'The user that `auth.login` gave is too large for a cookie. Give only an id, a name and roles.',
      );
    return redirect(visit.request, to, { headers: { 'set-cookie': cookie } });
  }

  const form = (visit: Visit, status: number, data: object = {}): Promise<Response> =>
    show(
      { ...visit, user: undefined },
      { template: 'resources/login', title: say('Log in'), data },
      status,
    );

  async function login(visit: Visit): Promise<Response> {
    if (visit.request.method !== 'POST') return form(visit, 200);
    const sent = await parseForm(visit.request, ANYTHING, {
      limits: { bytes: 4096, fileBytes: 0 },
    });
    const { name, password } = sent.ok ? sent.value : sent.values;
    const wrong = {
      name: typeof name === 'string' ? name : '',
      message: say('The name or the password is wrong.'),
    };
    if (typeof name !== 'string' || typeof password !== 'string') return form(visit, 401, wrong);
    // Counted before the check, so that attempts made at the same time count too.
    const seconds = throttle.attempt(name);
    if (seconds > 0) {
      const response = await form(visit, 429, {
        name,
        message: say('Too many attempts. Try again in a few minutes.'),
      });
      response.headers.set('retry-after', `${seconds}`);
      return response;
    }
    const user = await callHook(visit, 'auth.login', () => auth.login(name, password));
    if (!user) return form(visit, 401, wrong);
    throttle.forget(name);
    return withCookie(visit, nextPath(visit), await sessions.seal(user));
  }

  async function logout(visit: Visit): Promise<Response> {
    if (visit.request.method !== 'POST') return redirect(visit.request, homePath(site));
    for (const token of tokensIn(visit.request))
      if (await sessions.open(token)) sessions.end(token);
    return withCookie(visit, loginUrl, '');
  }

  return {
    findUser: async ({ request }) =>
      (await Promise.all(tokensIn(request).map(sessions.open))).find(Boolean),
    loginUrl,
    routes: new Map([
      ['login', login],
      ['logout', logout],
    ]),
  };
}

export function checkAuth(auth: unknown): void {
  const { user, loginUrl, login, secret } = Object(auth);
  const isOwn =
    typeof user === 'function' && typeof loginUrl === 'string' && !('login' in Object(auth));
  if (isOwn) return;
  if (typeof login !== 'function' || user !== undefined)
    throw new TypeError(
      '`createAdmin` needs `auth`: either { user(request), loginUrl } for your own sessions, or { login(name, password), secret } for its login form.',
    );
  if (typeof secret !== 'string' || secret.length < 16)
    throw new TypeError('`auth.secret` must be a string of at least 16 characters.');
}

export async function createAuth(site: Site): Promise<Auth> {
  const { auth } = site.options;
  if ('login' in auth) return createFormAuth(site, auth);
  return {
    findUser: (visit) => callHook(visit, 'auth.user', () => auth.user(visit.request)),
    loginUrl: auth.loginUrl,
    routes: new Map(),
  };
}
