import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toListener } from '../http/index.js';
import { CliError, type Flags } from './command.js';

export function portOf(flags: Flags, otherwise: number): number {
  const port = String(flags.port ?? otherwise);
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new CliError(`--port takes a number from 0 to 65535, not "${port}".`);
  return Number(port);
}

/** Serves on 127.0.0.1, and gives the origin. */
export async function listenLocally(
  what: string,
  port: number,
  handler: Parameters<typeof toListener>[0],
): Promise<string> {
  const server = createServer(toListener(handler));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    throw new CliError(
      `${what} cannot listen on port ${port} (${error.code}). Choose another with --port.`,
    );
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
