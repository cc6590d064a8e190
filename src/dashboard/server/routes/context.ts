import type { Context, Hono } from 'hono';
import type { FlashMessage } from '../../../forms/index.js';
import type { Renderable } from '../../../index.js';
import type { Schemas } from '../schemas.js';
import type { Database } from '../store/database.js';

/** What every file of routes is given. */
export interface Site {
  readonly app: Hono;
  readonly db: Database;
  readonly schemas: Schemas;
  /** Answers with a page, or the fragment of it that was asked for. */
  show(c: Context, root: Renderable, status?: number): Promise<Response>;
  /** Redirects to a page that shows a message once. */
  confirm(c: Context, to: string, message: string | FlashMessage): Response;
}

export const notFound = (): Error => Object.assign(new Error('Not found'), { status: 404 });

/** The thing that a part of the path names, or a 404. */
export function found<Thing>(
  c: Context,
  find: (id: number) => Thing | undefined,
  param = 'id',
): Thing {
  const text = c.req.param(param) ?? '';
  const thing = /^[1-9]\d{0,14}$/.test(text) ? find(Number(text)) : undefined;
  if (thing === undefined) throw notFound();
  return thing;
}

/** The same on a route that also serves `/new`, where there is no such thing yet. */
export const foundOrNew = <Thing>(
  c: Context,
  find: (id: number) => Thing | undefined,
): Thing | undefined => (c.req.param('id') === undefined ? undefined : found(c, find));

/** A label may have every monitor as a row. */
export const FORM_OPTIONS = { limits: { fields: 20_000 } };

export const staleErrors = (thing: string): Record<string, string[]> => ({
  '': [
    `Someone else changed this ${thing} while you were editing it. Your input is kept below. ` +
      `Open the ${thing} in another tab, and make your changes to its current version there.`,
  ],
});
