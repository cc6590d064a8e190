import { Field } from '../../admin/index.js';
import type { Type } from './type.js';

export const graphiteResource: Type = {
  label: 'Graphite',
  scripts: ['dashboard/url-field.js'],
  fields: (form) => [
    Field(form, { name: 'url', label: 'URL', type: 'url', required: true, width: 8 }),
  ],
  describe: ({ url }) => String(url),
};
