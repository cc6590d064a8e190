import { isObject } from '../../compose/validate.js';

const NAME = /^[\p{L}_][\p{L}\p{M}\d_.:-]*$/u;
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Surrogate}]/u;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function checkedName(name: string, path: string): string {
  if (NAME.test(name)) return name;
  throw new TypeError(
    `${JSON.stringify(name)} (at ${path}) cannot be a name in XML. Rename the key, or make it a value.`,
  );
}

function escaped(value: unknown, special: RegExp, path: string): string {
  if (typeof value === 'object' && value !== null)
    throw new TypeError(`${path} must be text, not an object or a list.`);
  const text = String(value ?? '');
  if (NOT_XML.test(text))
    throw new TypeError(`The text at ${path} holds a control character, which XML cannot.`);
  return text.replace(special, (char) => NAMED[char] ?? `&#${char.charCodeAt(0)};`);
}

function element(name: string, value: unknown, above: string): string {
  const path = `${above}/${name}`;
  const members = Object.entries(
    isObject(value) ? value : Array.isArray(value) ? { item: value } : { '#text': value },
  );
  let attributes = '';
  let content = '';
  for (const [key, member] of members) {
    if (key === '#text') content += escaped(member, /[&<>\r]/g, path);
    else if (key.startsWith('@'))
      attributes += ` ${checkedName(key.slice(1), path)}="${escaped(member, /[&<>"\t\n\r]/g, `${path}/${key}`)}"`;
    else
      for (const item of Array.isArray(member) ? member : [member])
        content += element(key, item, path);
  }
  return `<${checkedName(name, above || 'the root')}${attributes}${content ? `>${content}</${name}>` : '/>'}`;
}

/** Writes a JSON value. What XML cannot hold is an error, so that nothing is dropped or changed. */
export function toXml(value: unknown, root: string | undefined): string {
  const [only, ...others] = isObject(value) ? Object.entries(value) : [];
  const isOwnRoot =
    root === undefined &&
    only &&
    others.length === 0 &&
    !Array.isArray(only[1]) &&
    NAME.test(only[0]);
  return isOwnRoot ? element(only[0], only[1], '') : element(root ?? 'response', value, '');
}
