import { crossSiteRefusal } from '../http/cross-site.js';
import type { AnyRequest } from '../http/types.js';
import { FormError } from './form-error.js';

export interface OriginOptions {
  /** Other origins that may post here, such as `https://www.example.com`; `*` allows all. */
  trustedOrigins?: readonly string[] | undefined;
}

/**
 * Throws a 403 `FormError` if a browser says that another site made this request, unless it only
 * reads. `parseForm` does this itself; call it for actions that have no fields.
 */
export function assertSameOrigin(
  request: AnyRequest,
  { trustedOrigins }: OriginOptions = {},
): void {
  const refusal = crossSiteRefusal(request, trustedOrigins);
  if (refusal) throw new FormError(403, refusal);
}
