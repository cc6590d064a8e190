import { Field, Rows } from '../../admin/index.js';
import type { Type } from './type.js';

export interface EmailTarget {
  addresses: { to: string; replyTo?: string }[];
}

export const emailTarget: Type = {
  label: 'Email',

  fields: (form) => [
    Rows(form, {
      name: 'addresses',
      label: 'Addresses',
      item: 'address',
      min: 1,
      row: (row) => [
        Field(row, { name: 'to', type: 'email', required: true, width: 6 }),
        Field(row, { name: 'replyTo', label: 'Reply to', type: 'email', width: 6 }),
      ],
    }),
  ],
};
