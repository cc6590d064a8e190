import { type ScalarTag, stringify, type Tags } from 'yaml';
import { unicodeEscape } from '../../html/markup.js';
import { isThenable, promiseError } from '../../support/promises.js';
import { driverValue } from './values.js';

/** What YAML calls unprintable, and what 1.1 takes for a line end. JSON escapes none of them. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** Readers disagree on text that starts otherwise (`=`, `<<`, `1_0`), on tabs, and on spaces at a line's end. */
const isReadAlike = (text: string): boolean =>
  /^[\p{L}/]/u.test(text) && !/[\0-\t\v-\x1f]| $/m.test(text) && text.search(UNPRINTABLE) === -1;

const quoted = (text: string): string => JSON.stringify(text).replace(UNPRINTABLE, unicodeEscape);

function portable(tag: Tags[number]): Tags[number] {
  if (typeof tag === 'string' || tag.collection || !tag.stringify) return tag;
  const usual = tag.stringify;
  const write: ScalarTag['stringify'] = (item, context, ...rest) => {
    const { value } = item;
    // A block that is the whole document has no indent, which YAML 1.1 demands.
    if (
      typeof value === 'string' &&
      (!isReadAlike(value) || (!context.indent && value.includes('\n')))
    )
      return quoted(value);
    const text = usual(item, context, ...rest);
    // Without a point, YAML 1.1 reads `1e-7` as text.
    return typeof value === 'number' ? text.replace(/^(-?\d)e/, '$1.0e') : text;
  };
  return { ...tag, stringify: write };
}

function written(_key: unknown, value: unknown): unknown {
  if (isThenable(value)) throw promiseError(value);
  return typeof Object(value).toJSON === 'function' ? value : driverValue(value);
}

/** Writes what readers of YAML 1.1 and of 1.2 take for the same value. */
export const toYaml = (value: unknown): string =>
  stringify(value ?? null, written, {
    compat: 'yaml-1.1',
    aliasDuplicateObjects: false,
    lineWidth: 0,
    customTags: (tags) => tags.map(portable),
  });
