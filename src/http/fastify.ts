import { Readable } from 'node:stream';
import type { FastifyPluginCallback, FastifyReply } from 'fastify';
import type { Locals, Renderable } from '../compose/types.js';
import { workspaceOf } from '../engine/methods.js';
import type { Engine } from '../engine.js';
import { answerPage } from './adapter.js';
import { assetPath, serveAssets } from './assets.js';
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
}

async function sendPage(
  engine: Engine,
  reply: FastifyReply,
  root: Renderable,
  options?: RespondOptions,
): Promise<void> {
  const answer = await answerPage(engine, reply.request.raw, reply.raw, reply, root, options);
  if (answer === undefined) return;
  for (const [name, value] of answer.headers) {
    reply.header(name, name === 'vary' ? mergeVary(reply.getHeader(name), value) : value);
  }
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
    app.addHook('onRequest', (_request, reply, next) => {
      reply.locals ??= {};
      next();
    });
    // The HEAD route that Fastify adds for a GET cannot send a Response.
    app.addHook('onSend', (request, reply, payload, next) => {
      if (request.method !== 'HEAD' || !(payload instanceof Response)) return next(null, payload);
      for (const [name, value] of payload.headers) reply.header(name, value);
      reply.code(payload.status);
      next(null, payload.body ?? Readable.from([]));
    });
    // Fastify refuses types that it has no parser for. This leaves forms unread, for `parseForm`;
    // a parser that the app adds by name comes first.
    app.addContentTypeParser(
      /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/,
      (_request, _body, next) => next(null),
    );
    app.decorateReply(
      'page',
      function (this: FastifyReply, root: Renderable, options?: RespondOptions) {
        sendPage(engine, this, root, options).catch((error) => this.send(error));
        return this;
      },
    );
    if (workspaceOf(engine).catalog.isConfigured) {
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
