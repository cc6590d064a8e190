import { RenderError } from '../../errors.js';
import type { NameChoice } from '../context/choose.js';
import { attributeKind, tagKind } from '../context/names.js';
import { attributeList } from './attribute-list.js';
import type { Token } from './token.js';

export const ATTRIBUTE_NAME = /^[\w:.@-]*$/;

const FIXES = {
  tag: 'Choose between written-out tags with #if, or write &lt; if this is not a tag.',
  attribute: 'Write the attribute out, inside #if if need be, or use the `attrs` helper.',
};

function refuse({ name }: NameChoice, problem: string): RenderError {
  return new RenderError('UNSAFE_VALUE', `The ${name} name ${problem}. ${FIXES[name]}`);
}

function checkKind(choice: NameChoice, written: string): void {
  const name = written.toLowerCase();
  const kind =
    choice.name === 'tag'
      ? tagKind(name, choice.within !== '')
      : attributeKind(choice.within, name);
  if (kind !== choice.kind) {
    throw refuse(choice, `"${written}" comes from data, and would change how the page is read`);
  }
}

/** The token once a value has ended its tag's name, which nothing may then continue. */
const AFTER_TAG_NAME = ' ';

/** Writes a value of whole attributes, if one may stand here. */
function asAttributes(choice: NameChoice, text: string, token: Token): string | undefined {
  const isTag = choice.name === 'tag';
  const isApart = /^[\t\n\f\r ]/.test(text);
  const fits = isTag
    ? isApart && token.text !== ''
    : choice.kind === 'plain' && (isApart || (token.text === '' && !choice.mustEndName));
  const list = fits ? attributeList(text, isTag ? choice.kind : choice.within) : undefined;
  if (list) token.text = isTag ? AFTER_TAG_NAME : list.openName;
  return list?.html;
}

export function inName(choice: NameChoice, text: string, token: Token): string {
  if (text === '' && (token.text === AFTER_TAG_NAME || choice.mustEndName)) return text;
  const name = token.text + text;
  const isValid =
    choice.name === 'tag'
      ? /^[a-z]/i.test(name) && /^[\w:.-]*$/.test(text)
      : ATTRIBUTE_NAME.test(text);
  if (!isValid || choice.mustEndName) {
    const attributes = asAttributes(choice, text, token);
    if (attributes !== undefined) return attributes;
    throw refuse(
      choice,
      `${JSON.stringify(name.slice(0, 60))} is neither a single name nor harmless attributes`,
    );
  }
  if (text !== '') checkKind(choice, name);
  token.text = name;
  return text;
}

/** Checks a name that a value began, once static text has added `rest` to it. */
export function checkName(
  choice: NameChoice,
  rest: string,
  takesValue: boolean,
  token: Token,
): void {
  const name = token.text + rest;
  if (token.text === AFTER_TAG_NAME) throw refuse(choice, `is ended by a value, before "${rest}"`);
  if (name === '' && takesValue) throw refuse(choice, 'is empty, but is given a value');
  checkKind(choice, name);
}

/** Writes the result of `attrs`, apart from the name before it and from any that may follow. */
export function writeAttributes(html: string, mayTouchNext: boolean, token: Token): string {
  if (html === '') return html;
  const space = token.text === '' ? '' : ' ';
  token.text = '';
  return space + html + (mayTouchNext ? ' ' : '');
}
