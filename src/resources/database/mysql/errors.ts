import type { Cause, Errors, Violation } from '../dialect.js';
import { quoted } from '../sql-text.js';

/** Text that a column's character set cannot hold. */
const WRONG_CHARSET = [1267, 1270, 1271, 3854, 3988];

const RULES: [Violation['rule'], number[]][] = [
  ['unique', [1062, 1586]],
  ['foreign', [1451, 1452]],
  ['check', [3819, 4025, 1526]],
  ['required', [1048, 1364]],
  ['length', [1406]],
  ['invalid', [1264, 1265, 1292, 1366, 3140, ...WRONG_CHARSET]],
  ['raised', [1644]],
];

const CAUSES: [Cause, number[]][] = [
  ['outage', [1021, 1040, 1049, 1053, 1114, 1203, 1205, 1213, 1226, 1317, 1927, 1969, 3024, 4031]],
  ['denied', [1044, 1142, 1143, 1290, 1792, 1836]],
  ['schema', [1054, 1146]],
  ['unreadable', [1525, ...WRONG_CHARSET]],
];

export const errors: Errors = {
  violation({ errno = 0, message }) {
    const rule = RULES.find(([, numbers]) => numbers.includes(errno))?.[0];
    if (!rule || rule === 'raised') return rule && { rule, about: message };
    const [, key, named, checked] =
      /for key '(.*)'$|CONSTRAINT `(.*?)` |^Check constraint '(.*)' is/s.exec(message) ?? [];
    const [, plain, last] =
      /(?:[Cc]olumn|Field) (?:'(.*)'|`.*`\.(`.*`)) (?:at row|cannot|doesn)/s.exec(message) ?? [];
    return { rule, constraint: key ?? named ?? checked, about: plain ? quoted(plain) : last };
  },

  cause: ({ code, errno = 0, message }) =>
    /^PROTOCOL_(?:CONNECTION_LOST|SEQUENCE_TIMEOUT)/.test(`${code}`) ||
    /in closed state$/.test(message)
      ? 'outage'
      : CAUSES.find(([, numbers]) => numbers.includes(errno))?.[0],
};
