import type { Scope } from '../compose/state/scope.js';
import { streamPage } from '../compose/stream.js';
import type { Renderable } from '../compose/types.js';
import { cancelled, type RenderError } from '../errors.js';
import type { Runner } from './run.js';
import type { RunOptions } from './types.js';

/** A render as a web stream of bytes. Cancelling the stream cancels the render. */
export function byteStream(
  runner: Runner,
  source: Renderable,
  options: RunOptions,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  let scope: Scope | undefined;
  let hasStarted = false;
  let isOver = false;

  return new ReadableStream({
    start(controller) {
      const write = (html: string): void => {
        hasStarted = true;
        if (html !== '' && !isOver) controller.enqueue(encoder.encode(html));
      };
      runner
        .run(source, options, (render, root, layout) => {
          scope = render.scope;
          return streamPage(render, root, layout, write);
        })
        .then(
          () => isOver || controller.close(),
          (error: RenderError) => {
            // By now the status has gone out, and a server can only drop the connection.
            if (hasStarted && error.code !== 'ABORTED') runner.settings.logger.error(error);
            isOver = true;
            controller.error(error);
          },
        );
    },
    cancel(reason) {
      isOver = true;
      scope?.abort(cancelled(reason ?? 'the stream was cancelled.'));
    },
  });
}
