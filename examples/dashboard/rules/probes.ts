import { z } from 'zod';
import { resourceChoices } from '../store/configuration.js';
import type { Database } from '../store/database.js';
import { period, unit, url } from './fields.js';

const LEVELS = ['warning', 'error', 'critical'] as const;
const STATUS = 'Enter a status from 100 to 599.';

type Thresholds = { comparison: string } & { [Level in (typeof LEVELS)[number]]?: number };

/** A worse state must not begin before a milder one, which could then never be reached. */
function checkOrder(probe: Thresholds, context: z.RefinementCtx): void {
  const isRising = probe.comparison.startsWith('>');
  let milder: { level: string; value: number } | undefined;
  for (const level of LEVELS) {
    const value = probe[level];
    if (value === undefined) continue;
    if (milder && (isRising ? value < milder.value : value > milder.value)) {
      const side = isRising ? 'below' : 'above';
      const message = `With ${probe.comparison}, this cannot be ${side} the ${milder.level} threshold.`;
      context.addIssue({ code: 'custom', path: [level], message });
    } else milder = { level, value };
  }
}

const resourceId = (db: Database, type: string) =>
  z
    .int()
    .refine(
      (id) => resourceChoices(db).some((choice) => choice.id === id && choice.type === type),
      'This resource no longer exists.',
    );

const graphiteProbe = (db: Database) =>
  z
    .object({
      type: z.literal('graphite'),
      resourceId: resourceId(db, 'graphite'),
      expression: z.string(),
      comparison: z.enum(['>=', '>', '<=', '<']),
      audit: z.enum(['max', 'min', 'avg']),
      warning: z.number().optional(),
      error: z.number().optional(),
      critical: z.number().optional(),
      checkPeriod: period,
      auditPeriod: period,
      ignoredPeriod: z
        .object({ amount: z.number().min(0, 'Enter zero or more.').optional(), unit })
        .optional(),
    })
    .superRefine(checkOrder);

const httpProbe = z.object({
  type: z.literal('http'),
  url,
  status: z.int(STATUS).min(100, STATUS).max(599, STATUS),
  checkPeriod: period,
});

export const probes = (db: Database) => [graphiteProbe(db), httpProbe] as const;
