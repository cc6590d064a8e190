import { z } from 'zod';
import { STATES, type Typed, UNITS } from '../model.js';
import { type Kind, TYPES } from '../types/index.js';
import type { Rules } from '../types/type.js';
import { patternProblem } from './patterns.js';
import { resourceChoices } from './store/configuration.js';
import type { Database } from './store/database.js';

const MAX_NAME = 30;

const pattern = z
  .string()
  .max(500, 'Use 500 characters at most.')
  .superRefine((text, context) => {
    const problem = text.length <= 500 && patternProblem(text);
    if (problem)
      context.addIssue({
        code: 'custom',
        message: `This is not a regular expression: ${problem}.`,
      });
  })
  .optional();

/** Leaves the message for an empty field to `parseForm`. */
const unlessEmpty = (message: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? undefined : message),
});

const period = z.object({
  amount: z.number().min(0.001, 'Enter a number above zero.').max(1e6, 'Enter a million at most.'),
  unit: z.enum(UNITS),
});

/** The rules of every form. Those that look at the database do so when a form is checked. */
export function createSchemas(db: Database) {
  const rules: Rules = {
    z,
    period,
    url: z.url({
      protocol: /^https?$/,
      ...unlessEmpty('Enter a URL that starts with http:// or https://.'),
    }),
    email: z.email(unlessEmpty('Enter an email address, such as name@example.com.')),
    resource: (type) =>
      z
        .int()
        .refine(
          (id) => resourceChoices(db).some((choice) => choice.id === id && choice.type === type),
          'This resource no longer exists.',
        ),
  };

  const oneType = (kind: Kind, name: string) =>
    z.object({ type: z.literal(name), ...TYPES[kind].get(name)?.rules(rules) });

  function typed(kind: Kind): z.ZodType<Typed> {
    const [first, ...others] = [...TYPES[kind].keys()].map((name) => oneType(kind, name));
    return z.discriminatedUnion(
      'type',
      [first as ReturnType<typeof oneType>, ...others],
      'Choose one of the types.',
    );
  }

  const existing = (thing: 'monitor' | 'label') =>
    z
      .int()
      .refine(
        (id) => db.number(`SELECT count(*) FROM ${thing}s WHERE id = :id`, { id }) > 0,
        `This ${thing} no longer exists.`,
      );

  const members = (thing: 'monitor' | 'label') =>
    z.array(z.object({ id: existing(thing), pattern })).superRefine((rows, context) => {
      const seen = new Set<number>();
      for (const [index, { id }] of rows.entries()) {
        if (seen.has(id))
          context.addIssue({
            code: 'custom',
            path: [index, 'id'],
            message: `This ${thing} is already listed.`,
          });
        seen.add(id);
      }
    });

  const trigger = z.object({
    level: z.enum(STATES),
    period,
    notifyOnDeEscalation: z.boolean(),
    target: typed('targets'),
  });
  const text = z.string().optional();

  return {
    monitor: z.object({
      version: z.int().optional(),
      name: z
        .string()
        .refine((name) => [...name].length <= MAX_NAME, `Use ${MAX_NAME} characters at most.`),
      owner: text,
      description: text,
      response: text,
      probe: typed('probes'),
      triggers: z.array(trigger.extend({ pattern })),
      labels: members('label'),
    }),
    label: z.object({
      version: z.int().optional(),
      name: z.string(),
      description: text,
      triggers: z.array(trigger),
      monitors: members('monitor'),
    }),
    silence: z.object({
      monitorId: existing('monitor'),
      pattern,
      start: z.date().optional(),
      end: z.date().optional(),
      startNow: z.boolean(),
      endNow: z.boolean(),
    }),
    resource: typed('resources'),
    settings: new Map(
      [...TYPES.settings.keys()].map((name) => [
        name,
        oneType('settings', name) as z.ZodType<Typed>,
      ]),
    ),
  };
}

export type Schemas = ReturnType<typeof createSchemas>;
