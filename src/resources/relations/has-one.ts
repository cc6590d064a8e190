import { areUnique } from '../database/schema.js';
import { hasMany, InlineRows } from './has-many.js';
import type { Relation } from './relation.js';

/** A child whose foreign key is unique. It is edited as a list that has room for one row. */
export const hasOne: Relation = {
  ...hasMany,
  claims: ({ resource, reference }) => areUnique(resource.table, reference.columns),
  Fields: (context, editor, form, parent) => InlineRows(context, editor, form, parent, 1),
};
