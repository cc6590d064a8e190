import { nodesOf } from './dom.js';

const attributes = (node) => Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));

function sentBy(node) {
  const { type, value, checked, multiple } = attributes(node);
  if (node.nodeName === 'textarea') return [node.childNodes.map((text) => text.value).join('')];
  if (node.nodeName === 'input')
    return type !== 'checkbox' ? [value ?? ''] : checked === undefined ? [] : [value ?? 'on'];
  const options = node.childNodes.filter(({ attrs }) => attrs).map(attributes);
  const chosen = options.filter(({ selected }) => selected !== undefined);
  const sent = multiple !== undefined ? chosen : [chosen.at(-1) ?? options[0]].filter(Boolean);
  return sent.map((option) => option.value);
}

/** The fields that a page's controls send. `changes` gives, by name, what a person enters instead. */
export function fieldsOf(html, changes = {}) {
  const controls = nodesOf(html).filter(({ nodeName }) =>
    /^(input|select|textarea)$/.test(nodeName),
  );
  const fields = controls.flatMap((node) => {
    const { name, type, disabled } = attributes(node);
    if (name === undefined || disabled !== undefined) return [];
    const isChanged = type !== 'hidden' && Object.hasOwn(changes, name);
    const values = isChanged ? [changes[name]].flat() : sentBy(node);
    return values.map((value) => [name, value.replace(/\r\n?|\n/g, '\r\n')]);
  });
  return new URLSearchParams(fields);
}

/** The request that saves a page's form. */
export function submit(html, changes = {}, url = 'http://localhost/') {
  const body = fieldsOf(html, changes);
  if (changes._edit) body.append('_edit', changes._edit);
  return new Request(url, { method: 'POST', body });
}
