import { Field } from '../../admin/index.js';
import type { Period } from '../model.js';
import { PeriodField, type Type } from './type.js';

export interface HttpProbe {
  url: string;
  status: number;
  checkPeriod: Period;
}

export const httpProbe: Type = {
  label: 'HTTP check',
  scripts: ['dashboard/url-field.js'],

  fields: (form) => [
    Field(form, { name: 'url', label: 'URL', type: 'url', required: true, width: 8 }),
    Field(form, {
      name: 'status',
      label: 'Expected status',
      type: 'number',
      default: 200,
      required: true,
      width: 4,
    }),
    PeriodField(form, 'checkPeriod', 'Check every', { amount: 1, unit: 'minutes' }),
  ],
};
