import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isObject } from '../compose/validate.js';
import { isRead } from '../http/conditional.js';
import type { AnyRequest } from '../http/types.js';
import type { Words } from '../support/words/index.js';
import { typedForms } from '../values/note.js';
import { isZone } from '../values/time.js';
import { Budget, type FormLimits } from './body/limits.js';
import { readBody } from './body/read.js';
import { readRequest } from './body/request.js';
import { collectErrors, issuePath } from './issues.js';
import { preferredLanguages, type Wording, wordingFor } from './messages.js';
import { assertSameOrigin, type OriginOptions } from './same-origin.js';
import { type Cleaning, clean } from './shape/clean.js';
import { buildFieldTree } from './shape/fields.js';
import { nestValues } from './shape/nest.js';
import { readShape, type Shape } from './shape/shape.js';

export interface FormOptions extends Wording, OriginOptions {
  limits?: Partial<FormLimits>;
  /** Labels and messages by language tag. They come before `labels` and `messages`. */
  locales?: Record<string, Wording>;
  /** Chooses the messages, and how numbers are written. Default: messages by `Accept-Language`, and plain numbers. */
  locale?: string | undefined;
  /** More translations of its own messages, as in `locals.words`. */
  words?: Words | readonly Words[] | undefined;
  /** The zone of a time that names none. A kit's field is read in the zone that it was shown in. Default: UTC. */
  timeZone?: string | undefined;
  /** Fields not to trim, beside those named like a password. `*` is every text field. */
  keepSpaces?: readonly string[];
}

/** A form that did not pass, with all that is needed to show it again. */
export interface FormFailure {
  ok: false;
  /** Messages by dotted path, such as `rows.0.n`; `''` is the form as a whole. */
  errors: Record<string, string[]>;
  /** What the person typed. */
  values: Record<string, unknown>;
}

export type FormResult<Value> =
  { ok: true; value: Value; values: Record<string, unknown> } | FormFailure;

/** Validates a form. Stored text that the schema refuses, such as a SQL date for `z.iso.date()`, is tried as it was shown. */
async function validate(
  schema: StandardSchemaV1,
  typed: unknown,
  shape: Shape,
  how: Omit<Cleaning, 'unreadable' | 'restored'>,
) {
  const cleaning: Cleaning = { ...how, unreadable: new Map(), restored: new Set() };
  const input = clean(typed, { shape, path: '' }, cleaning);
  const result = await schema['~standard'].validate(input);
  const refused = (result.issues ?? [])
    .map((issue) => issuePath(issue).join('.'))
    .filter((path) => cleaning.restored.has(path));
  if (refused.length > 0 && how.asShown.size === 0)
    return validate(schema, typed, shape, { ...how, asShown: new Set(refused) });
  return { input, result, unreadable: cleaning.unreadable };
}

/**
 * Reads a request's query, form or JSON, and validates it with any Standard Schema. It rejects with
 * a `FormError` if the request is cross-site, malformed or too large.
 *
 * @example
 * const form = await parseForm(request, z.object({ name: z.string(), age: z.number() }));
 * if (!form.ok) return respond(engine, request, UserForm(form), { status: 422 });
 */
export async function parseForm<Schema extends StandardSchemaV1>(
  request: AnyRequest,
  schema: Schema,
  options: FormOptions = {},
): Promise<FormResult<StandardSchemaV1.InferOutput<Schema>>> {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw new TypeError(
      "`parseForm` needs a Standard Schema, such as Zod's, Valibot's or the result of `vine.create`.",
    );
  }
  const { locale, timeZone, keepSpaces } = options;
  if (timeZone !== undefined && !isZone(timeZone))
    throw new TypeError(`\`timeZone\` takes a name such as Europe/Berlin, not "${timeZone}".`);
  assertSameOrigin(request, options);
  const sent = await readRequest(request);
  const budget = new Budget(options.limits);
  const read = await readBody(sent, budget);
  const shape = readShape(schema);
  const typed =
    'json' in read ? read.json : nestValues(buildFieldTree(read.entries, budget), shape);
  const values = isObject(typed) ? typed : {};
  typedForms.add(values);

  const source = 'json' in read ? 'json' : isRead(sent.method) ? 'query' : 'body';
  const { input, result, unreadable } = await validate(schema, typed, shape, {
    source,
    keepSpaces: keepSpaces ?? [],
    // Numbers in JSON are written by programs, also when they are in quotes.
    conventions: {
      ...(source === 'json' ? { isPlain: true } : { locale }),
      zones: { time: timeZone },
    },
    asShown: new Set(),
  });
  if (!result.issues && unreadable.size === 0) {
    // `values` is for a later check that fails, such as a stale edit. It may hold a password, so logs skip it.
    return Object.defineProperty({ ok: true, value: result.value }, 'values', {
      value: values,
    }) as FormResult<never>;
  }

  const tags = locale ? [locale] : preferredLanguages(sent.header('accept-language'));
  const wordings = [...wordingFor(options.locales ?? {}, tags), options];
  return {
    ok: false,
    errors: collectErrors(result.issues ?? [], unreadable, input, wordings, options),
    values,
  };
}
