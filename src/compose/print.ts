import { kindOf, RenderError } from '../errors.js';
import type { Place } from '../html/context/place.js';
import { escaperFor } from '../html/escape/escapers.js';
import { Markup } from '../html/markup.js';
import { FLATTEN_AT, flatten } from '../runtime/output.js';
import { expectEnd, expectOneEnd } from '../runtime/partials.js';
import type { Unit } from '../runtime/types.js';
import type { Node } from './node.js';
import { withLateFills } from './slots.js';

function unitOf(node: Node, place: Place): Unit {
  const { template } = node.source;
  if (typeof template === 'string') return node.use(node.library.unit(template, place));
  throw node.invalid({ member: 'template', message: 'is needed to render it' });
}

function run(node: Node, unit: Unit): string {
  // A node that is printed twice still fills its slots once.
  if (node.extras) node.extras.fills = undefined;
  return unit.run(node.data, undefined, node, undefined, 0);
}

/** Outside text, a sealed node's HTML can only be a value, as its `_Render` would be. */
function printAsValue(node: Node, place: Place): string {
  const choice = place.choose('');
  if (choice === undefined || node.source.placeholder) {
    const reason = `It cannot be printed ${place.description}. Move it between tags.`;
    throw new RenderError('UNKNOWN_PLACE', reason);
  }
  return escaperFor(choice)[1](new Markup(node.more.html as string));
}

/** A node's HTML, for a place in another's. The last HTML of a render (`isLast`) may end anywhere. */
export function print(node: Node, place: Place, isLast = false): string {
  const html = node.extras?.html;
  if (html !== undefined && place.isText) return html;
  try {
    if (node.extras?.isSealed) return printAsValue(node, place);
    const unit = unitOf(node, place);
    if (isLast) expectOneEnd(unit);
    else expectEnd(unit, place.settled);
    const out = run(node, unit);
    return node.extras?.slots ? withLateFills(node, out, () => run(node, unit)) : out;
  } catch (error) {
    throw node.own(error);
  }
}

/** `{{render value}}` */
export function printChildren(parent: Node, value: unknown, place: Place): string | undefined {
  if (value === undefined || value === null || value === false) return undefined;
  const child = parent.render.owners.get(value);
  if (child !== undefined && child !== parent) return print(child, place);
  if (!Array.isArray(value)) throw notAChild(value, child === parent);
  return printList(parent, value, place);
}

function printList(parent: Node, values: unknown[], start: Place): string | undefined {
  let place: Place | undefined;
  let done = '';
  let out = '';
  for (let index = 0; index < values.length; index++) {
    // Nearly always the list is the parent's own `_Array`, which spares a look-up for each.
    const child = parent.children[index];
    const html =
      child !== undefined && child.data === values[index]
        ? print(child, place ?? start)
        : printChildren(parent, values[index], place ?? start);
    if (html === undefined) continue;
    place ??= start.settled;
    out += html;
    if (out.length > FLATTEN_AT) {
      done += flatten(out);
      out = '';
    }
  }
  return place && done + out;
}

function notAChild(value: unknown, isItself: boolean): RenderError {
  return new RenderError(
    'NOT_A_CHILD',
    isItself
      ? 'A renderable cannot render itself. Pass `render` one of its children.'
      : `\`render\` was given ${kindOf(value)} that is not a child's data. List the renderable in ` +
          '`children`, or print plain data with a partial: {{> name value}}.',
  );
}
