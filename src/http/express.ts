import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Locals, Renderable } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { answerPage } from './adapter.js';
import { assetPath, serveAssets } from './assets.js';
import { isRead } from './conditional.js';
import { sendResponse, toRequest, writeAnswer } from './node.js';
import type { RespondOptions } from './types.js';

export { engine, type ViewEngineOptions } from './view-engine.js';

declare global {
  namespace Express {
    interface Response {
      /** Answers with a page or the fragment asked for. A failure goes to Express's error handlers. */
      page(root: Renderable, options?: RespondOptions): Promise<void>;
    }
  }
}

type Next = (error?: unknown) => void;
type ExpressRequest = IncomingMessage & { originalUrl: string; next?: Next | undefined };
type ExpressResponse = ServerResponse & Express.Response & { locals: Locals };

/**
 * Middleware that adds `res.page(root)`, which renders with `res.locals`, and serves the engine's assets.
 *
 * @example
 * app.use(pages(engine));
 * app.get('/', (req, res) => res.page(Home()));
 */
export function pages(
  engine: Engine,
): (request: ExpressRequest, response: ExpressResponse, next: Next) => void {
  const path = assetPath(engine);
  const assets = serveAssets(engine);

  async function sendAsset(
    request: IncomingMessage,
    response: ServerResponse,
    next: Next,
  ): Promise<void> {
    const asset = await assets(toRequest(request));
    if (asset.status === 404) next();
    else await sendResponse(response, asset);
  }

  return (request, response, next) => {
    response.page = async (root, options) => {
      try {
        const answer = await answerPage(engine, request, response, response, root, options);
        if (answer) await writeAnswer(response, answer);
      } catch (error) {
        (request.next ?? next)(error);
      }
    };
    if (isRead(request.method) && request.originalUrl.startsWith(path))
      sendAsset(request, response, next).catch(next);
    else next();
  };
}
