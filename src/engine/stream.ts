import { clientTag } from '../assets/client.js';
import { Outlet } from '../compose/guards/outlet.js';
import type { Node } from '../compose/node.js';
import { renderPage } from '../compose/page.js';
import type { Scope } from '../compose/scope.js';
import type { Renderable, RenderOptions } from '../compose/types.js';
import type { RenderError } from '../errors.js';
import { cancelled, type Workspace } from './workspace.js';

/** Late content goes ahead of the closing tags, so that the document stays valid. */
function splitShell(html: string): [start: string, end: string] {
  const end = /<\/body>\s*(?:<\/html>\s*)?$/i.exec(html.slice(-200))?.[0] ?? '';
  return [html.slice(0, html.length - end.length), end];
}

export function streamPage(
  workspace: Workspace,
  source: Renderable,
  options: RenderOptions,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  let scope: Scope | undefined;
  let hasStarted = false;
  let isCancelled = false;

  async function produce(root: Node, send: (html: string) => void): Promise<void> {
    scope = root.scope;
    const outlet = new Outlet(root, send);
    const html = await renderPage(root, workspace.layoutFor(source, options));
    scope.throwIfAborted();
    hasStarted = true;
    if (!outlet.isNeeded) return send(html);
    const [start, end] = splitShell(html);
    send(start + clientTag(root.render.catalog, scope.nonce));
    await outlet.drain();
    scope.throwIfAborted();
    send(end);
  }

  return new ReadableStream({
    start(controller) {
      const send = (html: string): void => {
        if (html !== '' && !isCancelled) controller.enqueue(encoder.encode(html));
      };
      workspace
        .run(source, options, (root) => produce(root, send))
        .then(
          () => isCancelled || controller.close(),
          (error: RenderError) => {
            // By now the status has gone out, and a server can only drop the connection.
            if (hasStarted && error.code !== 'ABORTED') workspace.logger.error(error);
            controller.error(error);
          },
        );
    },
    cancel(reason) {
      isCancelled = true;
      scope?.abort(cancelled(reason ?? 'the stream was cancelled.'));
    },
  });
}
