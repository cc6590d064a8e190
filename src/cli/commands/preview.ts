import { text } from '../../http/index.js';
import { expectNoArguments, type Flags } from '../command.js';
import { Supervisor } from '../gallery/supervisor.js';
import { listenLocally, portOf } from '../listen.js';

export async function run(positionals: string[], flags: Flags): Promise<'running'> {
  expectNoArguments(positionals);
  const port = portOf(flags, 4000);
  const supervisor = new Supervisor(flags);
  await supervisor.start();

  const origin = await listenLocally('The gallery', port, (request) => {
    // It shows source code, so a site that points its own name at this machine must get nothing.
    const isLocal = /^(?:127\.0\.0\.1|localhost)$/.test(new URL(request.url).hostname);
    return isLocal
      ? supervisor.answer(request)
      : text('The gallery answers only on 127.0.0.1.', { status: 403 });
  });
  console.log(`The gallery is at ${origin}`);
  return 'running';
}
