import { findSeparators, isDecimal, looksGrouped, parseLocalDecimal } from '../values/decimal.js';
import { toAscii } from '../values/text.js';
import { Unreadable } from './unreadable.js';

const MAX_LENGTH = 20_000;

/** A typed number in plain notation, with all its digits. */
export function plainNumber(
  typed: string,
  locale: string | undefined,
  isWhole: boolean,
): string | Unreadable {
  if (typed.length > MAX_LENGTH) return new Unreadable('longNumber');
  const marks = locale === undefined ? undefined : findSeparators(locale);
  // Arabic's own separators mean the same everywhere.
  const text = toAscii(typed)
    .replaceAll('٫', marks?.decimal ?? '.')
    .replaceAll('٬', marks?.group ?? '٬');
  if (looksGrouped(text)) {
    const whole = text.replace('.', '');
    if (marks?.group === '.' && isWhole) return whole;
    // `<input type="number">` sends a decimal point in every language.
    if (marks?.group === '.')
      return new Unreadable('ambiguousNumber', { whole, fraction: text.replace('.', ',') });
    if (marks?.decimal !== '.' && isWhole && text.endsWith('000'))
      return new Unreadable('ambiguousNumber', { whole, fraction: text.slice(0, -4) });
  }
  if (isDecimal(text)) return text;
  if (!marks) return new Unreadable('number');
  return (
    parseLocalDecimal(text, marks) ??
    (marks.decimal === '.'
      ? new Unreadable('number')
      : new Unreadable('localNumber', { example: `1234${marks.decimal}5` }))
  );
}
