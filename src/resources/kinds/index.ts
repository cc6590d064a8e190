import { array } from './array.js';
import { binary } from './binary.js';
import { boolean } from './boolean.js';
import { choice } from './choice.js';
import { date } from './date.js';
import { datetime } from './datetime.js';
import { decimal } from './decimal.js';
import { float } from './float.js';
import { instant } from './instant.js';
import { integer } from './integer.js';
import { json } from './json.js';
import type { Field, Kind } from './kind.js';
import { parsed } from './parsed.js';
import { text } from './text.js';
import { time } from './time.js';
import { unknown } from './unknown.js';
import { uuid } from './uuid.js';

/** The first that claims a column is its kind. */
const KINDS: Kind[] = [
  choice,
  text,
  integer,
  decimal,
  float,
  boolean,
  date,
  datetime,
  instant,
  time,
  json,
  uuid,
  parsed,
  binary,
  array,
];

export const findKind = (field: Field): Kind => KINDS.find((kind) => kind.claims(field)) ?? unknown;
