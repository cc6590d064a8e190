import { hasMany } from './has-many.js';
import { hasOne } from './has-one.js';
import { manyToMany } from './many-to-many.js';
import type { Link, Relation } from './relation.js';

/** The first that claims a child table is its relation. */
const RELATIONS: Relation[] = [manyToMany, hasOne];

export const findRelation = (link: Link): Relation =>
  RELATIONS.find((relation) => relation.claims(link)) ?? hasMany;
