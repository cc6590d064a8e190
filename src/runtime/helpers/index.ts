import { lookUp } from '../../support/words/look-up.js';
import type { BuiltIn } from '../types.js';
import { attrs, classes } from './attributes.js';
import { formatDate, formatNumber, formatRelative } from './format.js';
import { logic } from './logic.js';
import { asset, json, log, url } from './values.js';

const wordFor: BuiltIn = ([english], blanks, host) =>
  lookUp(host.locals, String(english ?? ''), blanks, {});

/** The helpers that are plain functions. The compiler itself handles blocks, slots and `lookup`. */
export const builtIns: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries({
    ...logic,
    asset,
    attrs,
    classes,
    formatDate,
    formatNumber,
    formatRelative,
    json,
    log,
    url,
    wordFor,
  }),
);
