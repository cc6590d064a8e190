import type { FastifyInstance } from 'fastify';
import { crossSiteRefusal } from './cross-site.js';

const FORM_TYPES = /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/;
const ORIGIN_CHECK = /\b(?:parseForm|readForm|assertSameOrigin|trustedOrigins)\b/;

/**
 * Fastify refuses types that it has no parser for. This one leaves forms unread, for `parseForm`;
 * a parser that the app adds by name comes first. Routes that expect no form may have relied on that
 * refusal, so another site's form stops here.
 */
export function acceptForms(app: FastifyInstance): void {
  // A handler that checks the origin may trust others, and only its source says so before it has run.
  app.addHook('onRoute', (route) => {
    if (ORIGIN_CHECK.test(String(route.handler)))
      route.config = { trustedOrigins: ['*'], ...route.config };
  });
  app.addContentTypeParser(FORM_TYPES, (request, _body, next) => {
    const { trustedOrigins } = request.routeOptions.config;
    const refusal =
      !request.is404 &&
      crossSiteRefusal(request, trustedOrigins, "the route's `config.trustedOrigins`");
    next(refusal ? Object.assign(new Error(refusal), { status: 403, statusCode: 403 }) : null);
  });
}
