import type { Locals } from '../../index.js';
import { classify } from '../../values/datum/classify.js';
import { digestSent, type Note } from '../../values/note.js';
import { withLineFeeds } from '../../values/text.js';
import { scalarText, sendable } from '../scalar.js';
import { type Control, type FieldType, keeping, survives, typedTexts } from './control.js';
import type { FieldOptions } from './field-options.js';
import { toEditableJson } from './json.js';

/** A control that sends its own text. */
export type TextControl = Pick<Control, 'text' | 'type' | 'note'>;

/** How a control treats the text that it is given. By default it acts as `<input type="text">`. */
export interface InputRules {
  /** Whether a browser sends this text back as it is. Any other is shown in a text input. */
  holds?(text: string, field: FieldOptions): boolean;
  readonly keepsLineEnds?: boolean;
  /** A browser takes the spaces off its ends. */
  readonly trims?: boolean;
  /** Whether to edit a value as JSON although it is no object or list. */
  isJson?(value: unknown): boolean;
  readonly jsonIndent?: number;
  /** Shows a single value in place of `showText`. */
  showScalar?(value: unknown, field: FieldOptions, locals: Locals): TextControl;
}

function fallbackType(text: string, field: FieldOptions, rules: InputRules): Control['type'] {
  if (!rules.keepsLineEnds && /[\r\n]/.test(text)) return 'textarea';
  return rules.holds?.(text, field) === false ? 'text' : undefined;
}

/** A single value as text, with a note if a browser or `parseForm` would change that. */
export function showText(value: unknown, field: FieldOptions, rules: InputRules = {}): TextControl {
  if (value === undefined) return { text: '' };
  const stored = scalarText(value);
  const type = fallbackType(stored ?? '', field, rules);
  if (stored === null) return { text: '', type, note: keeping(null, []) };
  if (survives(stored)) return { text: stored, type };
  const text = withLineFeeds(sendable(rules.trims && !type ? stored.trim() : stored));
  // A long text is not sent twice if its line ends are all that a browser changes.
  const note: Note = { untouched: digestSent([text]) };
  if (text.replaceAll('\n', '\r\n') === stored && text !== stored) note.lineEnd = '\r\n';
  else if (text !== stored) note.stored = stored;
  return { text, type, note };
}

const showJson = (value: unknown, rules: InputRules): TextControl => ({
  text: toEditableJson(value, rules.jsonIndent),
  type: rules.keepsLineEnds ? undefined : 'text',
  note: { as: 'json' },
});

/** A type of field whose control holds one text. It edits an object or a list as JSON. */
export const textInput = (rules: InputRules = {}): FieldType => ({
  showStored(value, field, locals) {
    const { kind } = classify(value);
    const control =
      kind === 'list' || kind === 'json' || rules.isJson?.(value)
        ? showJson(value, rules)
        : (rules.showScalar?.(value, field, locals) ?? showText(value, field, rules));
    return { ...control, sent: [control.text] };
  },

  showTyped(value, field, note) {
    const texts = typedTexts(value);
    if (!texts || texts.length > 1) return undefined;
    const [text = ''] = texts;
    return { text, sent: [text], type: fallbackType(text, field, rules), note };
  },
});

/** A locale or a zone from the locals, which may hold anything. */
export const readSetting = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;
