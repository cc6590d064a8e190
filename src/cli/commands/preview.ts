import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text, toListener } from '../../http/index.js';
import { CliError, expectNoArguments, type Flags } from '../command.js';
import { Supervisor } from '../gallery/supervisor.js';

export async function run(positionals: string[], flags: Flags): Promise<'running'> {
  expectNoArguments(positionals);
  const port = String(flags.port ?? 4000);
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new CliError(`--port takes a number from 0 to 65535, not "${port}".`);
  const supervisor = new Supervisor(flags);
  await supervisor.start();

  const server = createServer(
    toListener((request) => {
      // It shows source code, so a site that points its own name at this machine must get nothing.
      const isLocal = /^(?:127\.0\.0\.1|localhost)$/.test(new URL(request.url).hostname);
      return isLocal
        ? supervisor.answer(request)
        : text('The gallery answers only on 127.0.0.1.', { status: 403 });
    }),
  );
  await once(server.listen(Number(port), '127.0.0.1'), 'listening').catch((error) => {
    throw new CliError(
      `The gallery cannot listen on port ${port} (${error.code}). Choose another with --port.`,
    );
  });
  console.log(`The gallery is at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return 'running';
}
