import { toBase64Url } from '../support/bytes.js';
import { optionalBuiltIn } from '../support/node-built-in.js';

/** The same on every runtime. Node's own hash spares a trip to another thread. */
export async function etagOf(body: Uint8Array): Promise<string> {
  const hash =
    optionalBuiltIn('crypto')?.hash('sha1', body, 'base64url') ??
    toBase64Url(new Uint8Array(await crypto.subtle.digest('SHA-1', body)));
  return `W/"${hash}"`;
}
