import type { AnyRequest } from '../http/types.js';
import { FormError } from './form-error.js';
import { incoming } from './request.js';

export interface OriginOptions {
  /** Other origins that may post here, such as `https://www.example.com`; `*` allows all. */
  trustedOrigins?: readonly string[];
}

/**
 * Throws a 403 `FormError` if a browser says that another site made this request, unless it only
 * reads. `parseForm` does this itself; call it for actions that have no fields.
 */
export function assertSameOrigin(
  request: AnyRequest,
  { trustedOrigins = [] }: OriginOptions = {},
): void {
  const { method, header, host } = incoming(request);
  if (method === 'GET' || method === 'HEAD' || method === 'OPTIONS') return;
  const site = header('sec-fetch-site');
  const origin = header('origin');
  if (trustedOrigins.includes('*') || (origin && trustedOrigins.includes(origin))) return;
  // With neither header it is not a browser, and so carries nobody's cookies unasked.
  const isSame = site
    ? site === 'same-origin' || site === 'none'
    : !origin || URL.parse(origin)?.host === host?.toLowerCase();
  if (isSame) return;
  throw new FormError(
    403,
    `A cross-site ${method} from ${origin ?? 'another site'} is refused. If it is yours, list it in \`trustedOrigins\`.`,
  );
}
