import { AWAITS_VALUE } from '../context/state.js';

/**
 * The name or attribute value being written, for the few checks that depend on what earlier values
 * printed: a scheme split in two, `//`, an empty unquoted value, `on` + `click`. A render has one,
 * since a child or a partial may continue what its parent began.
 */
export interface Token {
  text: string;
  /** The schemes that the engine admits beyond the usual ones. */
  readonly urlSchemes: readonly string[];
}

/** Notes trusted text in an attribute's value. */
export function rawInValue(text: string, token: Token): string {
  token.text += text;
  return text;
}

/** Notes trusted text in a tag. Whole attributes are the author's affair; a bare name is checked. */
export function rawInName(text: string, token: Token): string {
  if (!/[\s=/>]/.test(text)) token.text += text;
  return text;
}

/** Keeps an empty unquoted value from swallowing the attribute after it. */
export function closeValue(token: Token): string {
  if (token.text !== AWAITS_VALUE) return '';
  token.text = '';
  return '""';
}
