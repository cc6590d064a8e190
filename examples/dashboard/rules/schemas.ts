import type { Typed } from 'renderables/dashboard';
import { z } from 'zod';
import { STATES } from '../model.js';
import type { Database } from '../store/database.js';
import { resources, settings } from './configuration.js';
import { pattern, period, text } from './fields.js';
import { probes } from './probes.js';
import { targets } from './targets.js';

const MAX_NAME = 30;

const oneOf = <Types extends Parameters<typeof z.discriminatedUnion>[1]>(types: Types) =>
  z.discriminatedUnion('type', types, 'Choose one of the types.');

/** The rules of every form. Those that look at the database do so when a form is checked. */
export function createSchemas(db: Database) {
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
    target: oneOf(targets),
  });

  return {
    monitor: z.object({
      version: z.int().optional(),
      name: z
        .string()
        .refine((name) => [...name].length <= MAX_NAME, `Use ${MAX_NAME} characters at most.`),
      owner: text,
      description: text,
      response: text,
      probe: oneOf(probes(db)),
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
    resource: oneOf(resources),
    settings: new Map<string, z.ZodType<Typed>>(
      settings.map((setting) => [setting.shape.type.value, setting]),
    ),
  };
}

export type Schemas = ReturnType<typeof createSchemas>;
