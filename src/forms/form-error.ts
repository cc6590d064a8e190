/** A request that cannot be read as a form. Express, Fastify, Hono and `toListener` answer with its `status`. */
export class FormError extends Error {
  override readonly name = 'FormError';

  constructor(
    /** 400 if malformed, 403 if cross-site, 413 if past a limit, 415 for an unsupported type. */
    readonly status: 400 | 403 | 413 | 415,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }

  /** The answer that Hono's default error handler gives. */
  getResponse(): Response {
    return new Response(this.message, { status: this.status });
  }
}
