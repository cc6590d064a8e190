import {
  type BareRequest,
  bareRequest,
  frameworkRequest,
  headerReader,
  isFetchRequest,
} from './incoming.js';
import type { AnyRequest } from './types.js';

interface FrameworkRequest {
  host?: unknown;
  socket?: { remoteAddress?: string };
  app?: { get?(setting: string): unknown };
}

/** The host that a proxy passed on, if Express or Fastify was told to trust that proxy. */
function forwardedHost(request: BareRequest): string | undefined {
  const forwarded = headerReader(request)('x-forwarded-host');
  if (!forwarded) return undefined;
  const framework = frameworkRequest(request) as FrameworkRequest;
  // Express 4's `host` is deprecated, and lacks the port.
  const trusts = framework.app?.get?.('trust proxy fn');
  if (typeof trusts === 'function')
    return trusts(framework.socket?.remoteAddress, 0) ? forwarded.split(',')[0]?.trim() : undefined;
  return typeof framework.host === 'string' ? framework.host : undefined;
}

function isOwnOrigin(origin: string, request: BareRequest): boolean {
  const header = headerReader(request);
  const url = URL.parse(origin);
  const host =
    header('host') ?? (isFetchRequest(request) ? new URL(request.url).host : header(':authority'));
  // Parsed, since a proxy may spell out the default port, which a browser leaves off.
  return [host, forwardedHost(request)].some(
    (own) => url && own && URL.parse(`${url.protocol}//${own}`)?.host === url.host,
  );
}

/** Why a request is refused, if a browser says that another site made it and it does more than read. */
export function crossSiteRefusal(
  given: AnyRequest,
  trustedOrigins: readonly string[] = [],
  optionName = '`trustedOrigins`',
): string | undefined {
  const request = bareRequest(given);
  const { method = 'GET' } = request;
  if (method === 'GET' || method === 'HEAD' || method === 'OPTIONS') return undefined;
  const header = headerReader(request);
  const site = header('sec-fetch-site');
  const origin = header('origin');
  if (trustedOrigins.includes('*') || (origin && trustedOrigins.includes(origin))) return undefined;
  // With neither header it is not a browser, and so carries nobody's cookies unasked.
  const isSame = site
    ? site === 'same-origin' || site === 'none'
    : !origin || isOwnOrigin(origin, request);
  if (isSame) return undefined;
  // Any site can send `null`, so trusting it is never the advice.
  if (origin === 'null')
    return `A ${method} that hides its origin is refused. Browsers hide it in a sandboxed frame, after a redirect from another site, and under \`Referrer-Policy: no-referrer\`. If the page is yours, send \`Referrer-Policy: same-origin\` with it.`;
  return `A cross-site ${method} from ${origin ?? 'another site'} is refused. If it is yours, list it in ${optionName}.`;
}
