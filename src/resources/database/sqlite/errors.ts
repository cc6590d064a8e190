import type { Errors, Violation } from '../dialect.js';

const RULES: Record<string, Violation['rule']> = {
  UNIQUE: 'unique',
  'FOREIGN KEY': 'foreign',
  CHECK: 'check',
  'NOT NULL': 'required',
};

export const errors: Errors = {
  violation({ code, message }) {
    const [, rule, rest = ''] =
      /(UNIQUE|FOREIGN KEY|CHECK|NOT NULL) constraint failed:? ?(.*)/s.exec(message) ?? [];
    if (rule) {
      const constraint = /^index '(.*)'$/s.exec(rest)?.[1] ?? rest;
      return { rule: RULES[rule] as Violation['rule'], constraint, about: rest };
    }
    if (code === 'SQLITE_CONSTRAINT_TRIGGER') return { rule: 'raised', about: message };
    return /datatype mismatch|cannot store \w+ value|malformed JSON/.test(message)
      ? { rule: 'invalid', about: /column (.*)/.exec(message)?.[1] }
      : undefined;
  },

  cause({ code, message }) {
    if (
      /^SQLITE_(?:BUSY|LOCKED|IOERR|CANTOPEN|FULL|NOTADB)/.test(`${code}`) ||
      /^(?:database is locked|The database connection is not open)/.test(message)
    )
      return 'outage';
    if (/^SQLITE_(?:READONLY|AUTH|PERM)/.test(`${code}`)) return 'denied';
    return /no such (?:column|table)|has no column named/.test(message) ? 'schema' : undefined;
  },
};
