import { Readable } from 'node:stream';
import type { FastifyPluginCallback, FastifyReply } from 'fastify';
import type { Locals, Renderable } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { expectFull } from '../engine/types.js';
import { answerPage } from './adapter.js';
import { assetPath, serveAssets } from './assets.js';
import { isRead } from './conditional.js';
import { acceptForms } from './fastify-forms.js';
import { linkRequest } from './incoming.js';
import { toRequest } from './node.js';
import { mergeVary } from './target.js';
import type { RespondOptions } from './types.js';

declare module 'fastify' {
  interface FastifyReply {
    /** This request's `locals`. */
    locals: Locals;
    /** Answers with a page or the fragment asked for. A failure goes to Fastify's error handler. */
    page(root: Renderable, options?: RespondOptions): FastifyReply;
  }

  interface FastifyContextConfig {
    /** Other origins whose forms may reach this route; `*` allows all. */
    trustedOrigins?: readonly string[] | undefined;
  }
}

function addHeaders(reply: FastifyReply, headers: Iterable<[string, string]>): void {
  for (const [name, value] of headers)
    reply.header(name, name === 'vary' ? mergeVary(reply.getHeader(name), value) : value);
}

/** Fastify lets a Response's `Vary` replace the reply's, and the HEAD route that it adds for a GET cannot send one at all. */
function sendable(reply: FastifyReply, response: Response): unknown {
  if (reply.request.method === 'HEAD') {
    addHeaders(reply.code(response.status), response.headers);
    return response.body ?? Readable.from([]);
  }
  const vary = response.headers.get('vary');
  if (vary === null) return response;
  addHeaders(reply, [['vary', vary]]);
  const copy = new Response(response.body, response);
  copy.headers.delete('vary');
  return copy;
}

async function sendPage(
  engine: Engine,
  reply: FastifyReply,
  root: Renderable,
  options?: RespondOptions,
): Promise<void> {
  const answer = await answerPage(engine, reply.request.raw, reply.raw, reply, root, options);
  if (answer === undefined) return;
  addHeaders(reply, answer.headers);
  const { status, body } = answer;
  // Given no body for HEAD, Fastify would say that the length is zero.
  const empty = reply.request.method === 'HEAD' && status !== 304 ? Readable.from([]) : undefined;
  reply
    .code(status)
    .send(body instanceof ReadableStream ? Readable.fromWeb(body) : (body ?? empty));
}

/**
 * A plugin that adds `reply.page(root)` and `reply.locals`, and serves the engine's assets.
 *
 * @example
 * await app.register(pages(engine));
 * app.get('/', (request, reply) => reply.page(Home()));
 */
export function pages(engine: Engine): FastifyPluginCallback {
  const plugin: FastifyPluginCallback = (app, _, done) => {
    if (!app.hasReplyDecorator('locals')) app.decorateReply('locals');
    app.addHook('onRequest', (request, reply, next) => {
      reply.locals ??= {};
      if (!isRead(request.method)) linkRequest(request.raw, request);
      next();
    });
    app.addHook('onSend', (request, reply, payload, next) => {
      const isResponse = payload instanceof Response;
      const buffering =
        (isResponse && payload.headers.get('x-accel-buffering')) ||
        reply.getHeader('x-accel-buffering');
      // @fastify/compress never flushes, and only this header keeps it from one streamed answer.
      if (buffering === 'no') request.headers['x-no-compression'] = 'true';
      next(null, isResponse ? sendable(reply, payload) : payload);
    });
    acceptForms(app);
    app.decorateReply(
      'page',
      function (this: FastifyReply, root: Renderable, options?: RespondOptions) {
        sendPage(engine, this, root, options).catch((error) => this.send(error));
        return this;
      },
    );
    if (expectFull(engine).catalog().isConfigured) {
      const assets = serveAssets(engine);
      app.route({
        method: ['GET', 'HEAD'],
        url: `${assetPath(engine)}*`,
        handler: ({ raw }) => assets(toRequest(raw)),
      });
    }
    done();
  };
  // What fastify-plugin does: the decorators belong to the app, not to this plugin alone.
  return Object.assign(plugin, { [Symbol.for('skip-override')]: true });
}
