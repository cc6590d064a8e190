import { NOTE_PREFIX } from '../../values/note.js';
import { FormError } from '../form-error.js';

export interface FormLimits {
  /** Of everything but the contents of files. Default: 1 MB. */
  bytes: number;
  /** Of all files together. Default: 10 MB. */
  fileBytes: number;
  /** Default: 1,000. */
  fields: number;
  /** Default: 10. */
  files: number;
  /** The parts of a name; `rows[0][n]` has three. Default: 8. */
  depth: number;
}

const DEFAULTS: FormLimits = {
  bytes: 2 ** 20,
  fileBytes: 10 * 2 ** 20,
  fields: 1000,
  files: 10,
  depth: 8,
};

const UNITS: Record<keyof FormLimits, string> = {
  bytes: 'bytes',
  fileBytes: 'bytes of files',
  fields: 'fields',
  files: 'files',
  depth: 'levels of nesting',
};

/** Counts what one request has used. */
export class Budget {
  readonly limits: FormLimits;
  readonly #used = { bytes: 0, fileBytes: 0, fields: 0, files: 0, notes: 0 };

  constructor(given: Partial<FormLimits> = {}) {
    const entries = Object.entries(given).filter(([, limit]) => limit !== undefined);
    for (const [name, limit] of entries) {
      if (Object.hasOwn(DEFAULTS, name) && typeof limit === 'number' && limit >= 0) continue;
      throw new TypeError(
        `\`limits\` takes numbers for ${Object.keys(DEFAULTS).join(', ')}; "${name}" is not one.`,
      );
    }
    this.limits = { ...DEFAULTS, ...Object.fromEntries(entries) };
  }

  exceeded(name: keyof FormLimits): FormError {
    return new FormError(
      413,
      `The form has more than ${this.limits[name]} ${UNITS[name]} (\`limits.${name}\`).`,
    );
  }

  spend(name: 'bytes' | 'fileBytes' | 'fields' | 'files' | 'notes', amount = 1): void {
    this.#used[name] += amount;
    const limit = name === 'notes' ? 'fields' : name;
    if (this.#used[name] > this.limits[limit]) throw this.exceeded(limit);
  }

  /** The kit's notes are counted apart, so that they take no room from a form's own fields. */
  spendField(name: string): void {
    this.spend(name.startsWith(NOTE_PREFIX) ? 'notes' : 'fields');
  }

  checkDepth(depth: number): void {
    if (depth > this.limits.depth) throw this.exceeded('depth');
  }
}
