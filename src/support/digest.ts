import { toUtf8 } from './bytes.js';
import { optionalBuiltIn } from './node-built-in.js';
import { sha256 } from './sha256.js';

/** SHA-256 in hex. Web Crypto would make its callers wait, and templates do not. */
export const digest = (content: string | Uint8Array): string =>
  optionalBuiltIn('crypto')?.hash('sha256', content) ??
  sha256(typeof content === 'string' ? toUtf8(content) : content);
