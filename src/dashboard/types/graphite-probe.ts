import { Field } from '../../admin/index.js';
import type { Period } from '../model.js';
import { PeriodField, type Type } from './type.js';

const COMPARISONS = ['>=', '>', '<=', '<'] as const;
const AUDITS = ['max', 'min', 'avg'] as const;
const LEVELS = [
  { name: 'warning', label: 'Warning', tone: 'warning' },
  { name: 'error', label: 'Error', tone: 'danger' },
  { name: 'critical', label: 'Critical', tone: 'critical' },
] as const;

export interface GraphiteProbe {
  resourceId: number;
  expression: string;
  comparison: (typeof COMPARISONS)[number];
  audit: (typeof AUDITS)[number];
  warning?: number;
  error?: number;
  critical?: number;
  checkPeriod: Period;
  auditPeriod: Period;
  ignoredPeriod?: Partial<Period>;
}

export const graphiteProbe: Type = {
  label: 'Graphite threshold',
  scripts: ['dashboard/graphite-probe.js'],

  fields: (form, { resources }) => [
    Field(form, {
      name: 'resourceId',
      label: 'Resource',
      options: resources
        .filter(({ type }) => type === 'graphite')
        .map(({ id, text }) => ({ value: id, text })),
      default: resources.find(({ type }) => type === 'graphite')?.id,
      required: true,
      width: 8,
    }),
    Field(form, {
      name: 'expression',
      required: true,
      attributes: { spellcheck: 'false', placeholder: 'api.*.latency.p99' },
    }),
    Field(form, {
      name: 'audit',
      label: 'Audit function',
      options: AUDITS,
      default: 'max',
      width: 3,
    }),
    Field(form, { name: 'comparison', options: COMPARISONS, default: '>=', width: 3 }),
    ...LEVELS.map(({ name, label }) =>
      Field(form, {
        name,
        label: `${label} threshold`,
        type: 'number',
        width: 2,
        refreshes: 'probe-preview',
      }),
    ),
    PeriodField(form, 'checkPeriod', 'Check every', { amount: 1, unit: 'minutes' }),
    PeriodField(form, 'auditPeriod', 'Audit the last', { amount: 5, unit: 'minutes' }),
    PeriodField(form, 'ignoredPeriod', 'Ignore the last', { unit: 'minutes' }),
  ],

  thresholds: (probe) =>
    LEVELS.flatMap(({ name, label, tone }) =>
      String(probe[name] ?? '').trim() === '' ? [] : [{ label, tone, value: Number(probe[name]) }],
    ),
};
