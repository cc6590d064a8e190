import type { Cause, Errors, Violation } from '../dialect.js';
import { quoted } from '../sql-text.js';

/** The name under which a table's partition key is listed among its constraints. */
export const PARTITION_KEY = 'partition key';

const RULES: Record<string, Violation['rule']> = {
  23505: 'unique',
  '23P01': 'unique',
  23503: 'foreign',
  23001: 'foreign',
  23514: 'check',
  23502: 'required',
  22001: 'length',
  54000: 'length',
  P0001: 'raised',
};

const CAUSES: [RegExp, Cause][] = [
  [/^(?:08\w{3}|53\w{3}|57P0\d|57014|55P03|40001|40P01|3D000|25P03)$/, 'outage'],
  [/^CONNECT(?:ION_\w+|_TIMEOUT)$/, 'outage'],
  [/^(?:42501|25006)$/, 'denied'],
  [/^(?:42703|42P01|42804|42883|3F000)$/, 'schema'],
  [/^22(?:P02|00[378]|021)$/, 'unreadable'],
];

export const errors: Errors = {
  violation(error) {
    const { code = '', message } = error;
    const rule = RULES[code] ?? (/^22\w{3}$/.test(code) ? 'invalid' : undefined);
    if (!rule || rule === 'raised') return rule && { rule, about: message };
    // postgres.js has names of its own for these.
    const { constraint, constraint_name, column, column_name } = Object(error);
    const name = column ?? column_name;
    return {
      rule,
      constraint: constraint ?? constraint_name ?? (rule === 'check' ? PARTITION_KEY : undefined),
      about: name && quoted(name),
    };
  },

  cause: ({ code = '', message }) =>
    /^Connection terminated|is not queryable$|^timeout exceeded when trying to connect/.test(
      message,
    )
      ? 'outage'
      : CAUSES.find(([pattern]) => pattern.test(code))?.[1],
};
