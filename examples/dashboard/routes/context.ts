import type { Context, Hono } from 'hono';
import type { Renderable } from 'renderables';
import { type FormState, formState, type readForm } from 'renderables/admin';
import type { FlashMessage } from 'renderables/forms';
import type { Schemas } from '../rules/schemas.js';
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

/** The id in a part of the path. What cannot be one is a 404. */
export function idIn(c: Context, param = 'id'): number | undefined {
  const text = c.req.param(param);
  if (text === undefined) return undefined;
  if (!/^[1-9]\d{0,14}$/.test(text)) throw notFound();
  return Number(text);
}

/** The thing that a part of the path names, or a 404. */
export function found<Thing>(
  c: Context,
  find: (id: number) => Thing | undefined,
  param = 'id',
): Thing {
  const id = idIn(c, param);
  const thing = id === undefined ? undefined : find(id);
  if (thing === undefined) throw notFound();
  return thing;
}

/** The same on a route that also serves `/new`, where there is no such thing yet. */
export const foundOrNew = <Thing>(
  c: Context,
  find: (id: number) => Thing | undefined,
): Thing | undefined => (c.req.param('id') === undefined ? undefined : found(c, find));

/** Whether a form was sent for a thing that is not there, as when it was deleted meanwhile. */
export function isGone(c: Context, find: (id: number) => unknown): boolean {
  const id = idIn(c);
  return id !== undefined && find(id) === undefined;
}

/** What was sent for a thing that is gone, as the form for a new one. */
export function asNew(
  thing: string,
  sent: Awaited<ReturnType<typeof readForm>>,
  id?: string,
): { form: FormState; status: number } {
  const { value, errors } = sent.ok ? sent.reject({}) : sent.form;
  const message = `This ${thing} no longer exists. Your input is kept below, and saving it makes a new ${thing}.`;
  return {
    form: formState({
      id,
      values: value as object,
      errors: { ...errors, '': [message, ...(errors[''] ?? [])] },
    }),
    // Adding a row is no save, and the open form needs its answer.
    status: !sent.ok && sent.status === 200 ? 200 : 404,
  };
}

/** A label may have every monitor as a row. */
export const FORM_OPTIONS = { limits: { fields: 20_000 } };

export const staleErrors = (thing: string): Record<string, string[]> => ({
  '': [
    `Someone else changed this ${thing} while you were editing it. Your input is kept below. ` +
      `Open the ${thing} in another tab, and make your changes to its current version there.`,
  ],
});
