import { readFileSync } from 'node:fs';
import type { SslOptions } from 'mysql2';
import { CliError } from '../command.js';

/** From the weakest to the strictest. */
const MODES = ['DISABLED', 'PREFERRED', 'REQUIRED', 'VERIFY_CA', 'VERIFY_IDENTITY'] as const;
type Mode = (typeof MODES)[number];

/** How the URLs of MySQL's own clients, libpq, JDBC, Prisma and Go spell each mode. */
const SPELLINGS: Record<Mode, RegExp> = {
  DISABLED: /^(?:sslmode=disabled?|(?:ssl|tls|usessl|requiressl)=(?:false|0))$/,
  PREFERRED: /^(?:sslmode=(?:prefer(?:red)?|allow)|tls=preferred)$/,
  REQUIRED:
    /^(?:sslmode=(?:required?|noverify)|(?:use|require)ssl=true|tls=skipverify|sslaccept=acceptinvalidcerts)$/,
  VERIFY_CA: /^sslmode=verifyca$/,
  VERIFY_IDENTITY:
    /^(?:sslmode=verify(?:identity|full)|(?:ssl|tls)=(?:true|1)|sslaccept=strict|verifyservercertificate=true)$/,
};

const FILES = new Map<string, 'ca' | 'cert' | 'key'>([
  ['sslca', 'ca'],
  ['sslrootcert', 'ca'],
  ['sslcert', 'cert'],
  ['sslkey', 'key'],
]);

const normalize = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');

function readPem(name: string, path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new CliError(`${name} names the file "${path}", which cannot be read (${code}).`);
  }
}

export interface Tls {
  /** The URL without the settings that `ssl` stands for. */
  uri: string;
  ssl?: SslOptions;
  /** Whether a server without TLS will do. */
  isOptional?: boolean;
}

/** Reads a URL's settings for encryption. Given the URL, mysql2 would ignore all of them but `ssl`. */
export function parseTls(url: string): Tls {
  const [, start = '', query] = /^([^?]*)\??(.*)/s.exec(url) ?? [];
  const rest = new URLSearchParams();
  const files: Pick<SslOptions, 'ca' | 'cert' | 'key'> = {};
  const asked = new Set<Mode>();
  for (const [name, value] of new URLSearchParams(query)) {
    const mode = MODES.find((each) => SPELLINGS[each].test(normalize(`${name}=${value}`)));
    const file = FILES.get(normalize(name));
    if (mode) asked.add(mode);
    else if (file) files[file] = readPem(name, value);
    else if (name === 'ssl' ? value !== '' : !/ssl|tls/i.test(name)) rest.append(name, value);
    else
      throw new CliError(
        `The URL's ${name} is not understood. Use ssl-mode with one of ${MODES.join(', ')}, and ssl-ca, ssl-cert and ssl-key for files.`,
      );
  }
  const uri = `${start}?${rest}`;
  const given = MODES.findLast((mode) => asked.has(mode));
  const mode =
    given ?? (files.ca ? 'VERIFY_CA' : files.cert || files.key ? 'REQUIRED' : 'DISABLED');
  // What is left of `ssl` is mysql2's own: JSON, or the name of a profile.
  if (rest.has('ssl')) {
    if (!given && mode === 'DISABLED') return { uri };
    throw new CliError('The URL has both ssl and other settings for encryption. Keep one kind.');
  }
  if (mode === 'DISABLED') return { uri };
  if (!files.cert !== !files.key)
    throw new CliError("ssl-cert and ssl-key go together. For the server's authority, use ssl-ca.");
  // Anyone can get a certificate from a public authority, for a name of their own.
  if (mode === 'VERIFY_CA' && !files.ca)
    throw new CliError('VERIFY_CA needs ssl-ca, the path of the certificate to trust.');
  const verifyIdentity = mode === 'VERIFY_IDENTITY';
  return {
    uri,
    ssl: { ...files, verifyIdentity, rejectUnauthorized: verifyIdentity || 'ca' in files },
    isOptional: mode === 'PREFERRED',
  };
}
