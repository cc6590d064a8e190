import { toHex } from '../../support/bytes.js';
import { fromHex } from '../database/encoding.js';

export const LIFE_SECONDS = 12 * 3600;
const NONCE_DIGITS = 24;

const BIGINT = '$bigint';

export interface Sessions {
  seal(user: unknown): Promise<string>;
  /** The user, unless the token is forged, expired or ended. */
  open(token: string): Promise<unknown>;
  end(token: string): void;
}

/** AES-GCM signs a token and hides it too, since a user is often a whole row with its password's hash. */
export async function createSessions(secret: string, audience: string): Promise<Sessions> {
  const encoder = new TextEncoder();
  const material = await crypto.subtle.digest(
    'SHA-256',
    encoder.encode(`renderables/resources session ${secret}`),
  );
  const key = await crypto.subtle.importKey('raw', material, 'AES-GCM', false, [
    'encrypt',
    'decrypt',
  ]);
  const cipher = (nonce: string) => ({
    name: 'AES-GCM',
    iv: fromHex(nonce),
    additionalData: encoder.encode(audience),
  });
  const ended = new Map<string, number>();

  return {
    async seal(user) {
      const nonce = toHex(crypto.getRandomValues(new Uint8Array(NONCE_DIGITS / 2)));
      const json = JSON.stringify(
        { user, expires: Date.now() + LIFE_SECONDS * 1000 },
        (_name, value) => (typeof value === 'bigint' ? { [BIGINT]: `${value}` } : value),
      );
      return (
        nonce +
        toHex(new Uint8Array(await crypto.subtle.encrypt(cipher(nonce), key, encoder.encode(json))))
      );
    },

    async open(token) {
      const nonce = token.slice(0, NONCE_DIGITS);
      if (!/^(?:[\da-f]{2}){28,2000}$/.test(token) || ended.has(nonce)) return undefined;
      const bytes = await crypto.subtle
        .decrypt(cipher(nonce), key, fromHex(token.slice(NONCE_DIGITS)))
        .catch(() => undefined);
      if (!bytes) return undefined;
      const { user, expires } = JSON.parse(new TextDecoder().decode(bytes), (_name, value) =>
        /^\d+$/.test(value?.[BIGINT]?.replace?.('-', '')) ? BigInt(value[BIGINT]) : value,
      );
      return expires > Date.now() ? user : undefined;
    },

    end(token) {
      for (const [nonce, until] of ended) if (until < Date.now()) ended.delete(nonce);
      ended.set(token.slice(0, NONCE_DIGITS), Date.now() + LIFE_SECONDS * 1000);
    },
  };
}
