const WRITTEN = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** More zeros than PostgreSQL can store. Writing out 1e999999999 would fill the memory. */
const MAX_EXPONENT = 150_000;

/** A number's text without an exponent, keeping every digit; `undefined` if it is no number. */
export function plainNotation(text: string): string | undefined {
  if (/^(?:NaN|-?Infinity)$/.test(text)) return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = WRITTEN.exec(text) ?? [];
  const digits = whole + fraction;
  if (digits === '' || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const point = whole.length + Number(exponent);
  const before = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const after = point < 0 ? '0'.repeat(-point) + digits : digits.slice(point);
  return (sign === '-' ? '-' : '') + before.replace(/^0+(?=\d)/, '') + (after && `.${after}`);
}
