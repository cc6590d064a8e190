import { attributeKind } from '../context/names.js';

/** Attributes that run nothing and load nothing, whatever their value. */
const INERT = new RegExp(
  '^(?:aria-[a-z]+|class|id|title|alt|lang|dir|role|label|value|placeholder|target|tabindex|' +
    'width|height|size|rows|cols|rowspan|colspan|span|scope|start|align|valign|min|max|step|' +
    'minlength|maxlength|inputmode|autocomplete|loading|decoding|draggable|spellcheck|translate)$',
);

/** Libraries run some `data-` attributes as code, so these take only words. */
const isWordData = (name: string, value: string): boolean =>
  /^data-(?!hx-|ng-|on)/.test(name) && /^[\w -]*$/.test(value);

const ATTRIBUTE =
  /([\w:.@-]+)(?:=(?:"([^"<>]*)"|'([^'"<>]*)'|([^\s'"<>=`]+)))?(?=[\t\n\f\r ]|$)|[\t\n\f\r ]+/y;

function isHarmless(element: string, name: string, value: string | undefined): boolean {
  if (attributeKind(element, name) !== 'plain') return false;
  if (value === undefined || INERT.test(name) || isWordData(name, value)) return true;
  return ['', name, 'true', 'false'].includes(value.toLowerCase());
}

/**
 * Whole attributes from data, such as ` checked disabled` or `class="on"`, if all are harmless.
 * `openName` is a last name without a value, which later text could continue.
 */
export function attributeList(
  text: string,
  element: string,
): { html: string; openName: string } | undefined {
  let html = '';
  let openName = '';
  for (ATTRIBUTE.lastIndex = 0; ATTRIBUTE.lastIndex < text.length; ) {
    const found = ATTRIBUTE.exec(text);
    if (found === null) return undefined;
    const [whole, name] = found;
    const value = found[2] ?? found[3] ?? found[4];
    if (name && !isHarmless(element, name.toLowerCase(), value)) return undefined;
    html += value === undefined ? whole : `${name}="${value}"`;
    openName = value === undefined ? (name ?? '') : '';
  }
  return { html, openName };
}
