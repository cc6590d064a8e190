import type { Kind } from './kind.js';
import { unknown } from './unknown.js';

export const binary: Kind = {
  ...unknown,
  claims: ({ column }) => column.category === 'binary',
  editing: 'never',
  look: () => 'code',
};
