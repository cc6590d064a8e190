import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { toUtf8 } from './bytes.js';
import { optionalBuiltIn } from './node-built-in.js';

/** SHA-256 in hex. Web Crypto would make its callers wait, and templates do not. */
export const digest = (content: string | Uint8Array): string =>
  optionalBuiltIn('crypto')?.hash('sha256', content) ??
  bytesToHex(sha256(typeof content === 'string' ? toUtf8(content) : content));
