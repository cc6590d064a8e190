import type { Locals } from '../../index.js';
import { looksGrouped } from '../../values/decimal.js';
import { digestSent, type Note } from '../../values/note.js';
import { sendable } from '../scalar.js';
import type { FieldOptions } from './field-options.js';

/** What a field's control shows and sends, so that its value comes back the same. */
export interface Control {
  readonly text: string;
  /** What the browser sends if nobody touches it. */
  readonly sent: readonly string[];
  /** The control to use because the one asked for would drop or change the text. */
  readonly type?: 'text' | 'textarea' | undefined;
  readonly note?: Note | undefined;
  readonly isChecked?: boolean;
  readonly options?: readonly object[];
}

/** All that depends on a field's `type`. Each is a file in `types/`. */
export interface FieldType {
  /** The control for a record's value, which is `undefined` if there is none yet. */
  showStored(value: unknown, field: FieldOptions, locals: Locals): Control;
  /** The control for a person's input, under the note that it came with. Without one, the value counts as stored. */
  showTyped(value: unknown, field: FieldOptions, note: Note | undefined): Control | undefined;
  /** Attributes that the control needs. The field's own `attributes` override them. */
  attributes?(control: Control): Record<string, string | undefined>;
  /** The `type` of the control, if it is not the field's. */
  readonly inputType?: string;
  /** It depends on the reader's locale or zone. */
  readonly isLocal?: boolean;
  /** The page never holds its value. */
  readonly isWriteOnly?: boolean;
  /** It has no place for messages, so the form's summary lists them. */
  readonly isHidden?: boolean;
}

/** What a browser sent under one name, or `undefined` if the value is anything else. */
export function typedTexts(value: unknown): string[] | undefined {
  const items = [value].flat();
  return items.every((item) => typeof item === 'string') ? items : undefined;
}

/** Whether `parseForm` reads a text as it is, in any locale. */
export const survives = (text: string): boolean =>
  text !== '' &&
  text === text.trim() &&
  text === sendable(text) &&
  !/[\r\n]/.test(text) &&
  !looksGrouped(text);

/** The note that makes a control, while it sends `sent`, stand for `stored`. */
export const keeping = (stored: Required<Note>['stored'], sent: readonly string[]): Note => ({
  untouched: digestSent(sent),
  stored,
});
