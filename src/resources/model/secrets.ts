import type { Column, Table } from '../database/schema.js';
import { splitWords } from './names.js';

const KEYS =
  'api|app|access|activation|auth|client|confirmation|consumer|encryption|license|licence|master|private|priv|recovery|reset|session|signing|ssh|verification';
const CODES = 'access|activation|auth|backup|confirmation|recovery|reset|verification';
const SECRET = new RegExp(
  `passw(?:or)?[dt]|passphrase|(?:secret|token)s?(?:hash|key)?\\b|\\b(?:pwd?|pass|passcode|salt|t?otp|jwt|credentials?|session ?data|security ?stamp|(?:${KEYS}) ?keys?|(?:${CODES}) ?codes?)\\b`,
);

/** Says something about a secret, as `password_changed_at` and `token_type` do. */
const ABOUT = /^(?:is|has) | (?:at|on|date|time|expires|expiry|count|type)$/;

/** Services are too many to list, so any `…_key` is a secret unless it is one of these. */
const HARMLESS_KEY = new RegExp(
  `\\b(?:${[
    'public|pub|publishable|primary|foreign|natural|business|surrogate|unique|composite|external|parent|row|record',
    'sort|order|partition|shard|routing|group|lookup|search|index|cache|dedup|dedupe|idempotency|concurrency|lock',
    'data|meta|metadata|option|setting|settings|config|preference|property|attribute|field|tag|label|flag|feature|permission|role',
    'translation|i n|locale|message|template|content|page|url|slug|name|type|category|status|event|job|metric|hot|shortcut|music|musical',
    's|object|storage|file|blob|image|avatar|photo|project|issue|product|customer|date|plan|item',
  ].join('|')}) +keys?$`,
);

const TABLE_OF_SECRETS = /(?:token|secret|credential|session|password)s?(?: store)?$|\bapi ?keys?$/;

const spaced = (name: string): string => splitWords(name).join(' ');

/** Whether a column is named like a secret. */
export function isNamedLikeSecret({ name, identifies }: Column, table: Table): boolean {
  const words = spaced(name).replace(/\d/g, ' ');
  if (SECRET.test(words)) return !ABOUT.test(spaced(name));
  if (/^key(?: hash| digest)?$/.test(words)) {
    const holder = spaced(table.sqlName);
    return TABLE_OF_SECRETS.test(holder) || new RegExp(`\\b(?:${KEYS}) keys?$`).test(holder);
  }
  return !identifies && / keys?$/.test(words) && !HARMLESS_KEY.test(words) && !ABOUT.test(words);
}
