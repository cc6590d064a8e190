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

export const scaleOf = (plain: string): number => plain.split('.')[1]?.length ?? 0;

/** Compares two numbers in plain notation by every digit. Neither may be `NaN`. */
export function compareDecimals(a: string, b: string): number {
  if (a === b) return 0;
  const infinity = (text: string): number => (text.endsWith('Infinity') ? Math.sign(+text) : 0);
  if (infinity(a) || infinity(b)) return infinity(a) - infinity(b);
  const scale = Math.max(scaleOf(a), scaleOf(b));
  const units = (text: string): bigint =>
    BigInt(text.replace('.', '') + '0'.repeat(scale - scaleOf(text)));
  return Math.sign(Number(units(a) - units(b)));
}
