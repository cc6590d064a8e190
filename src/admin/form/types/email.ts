import type { FieldType } from '../control.js';
import { textInput } from '../input.js';

/** Chromium sends an international domain as Punycode. */
const ASCII_DOMAIN = /^(?:[^@]*|.*@[ -?A-~]*)$/;

export const email: FieldType = {
  ...textInput({ trims: true, holds: (text) => ASCII_DOMAIN.test(text) }),
  attributes: ({ type }) => ({ inputmode: type && 'email' }),
};
