/**
 * The name or attribute value being written, for the few checks that depend on what earlier values
 * printed: a scheme split in two, `//`, an empty unquoted value, `on` + `click`. Templates run
 * synchronously and set it before they use it, so all renders can share one.
 */
export const token = { text: '' };

/** Notes trusted text in an attribute's value. `before` is the token as it was ahead of it. */
export function rawInValue(before: string, text: string): string {
  // With a quote in it, this was a helper's block that moved on and kept the token itself.
  if (!text.includes('"') || before === token.text) token.text = before + text;
  return text;
}

/** Notes trusted text in a tag. Whole attributes are the author's affair; a bare name is checked. */
export function rawInName(text: string): string {
  if (!/[\s=/>]/.test(text)) token.text += text;
  return text;
}

/** Keeps an empty unquoted value from swallowing the attribute after it. */
export function closeValue(): string {
  return token.text === '' ? '""' : '';
}
