import type { Locals } from '../index.js';
import { type Content, isRenderable, partsOf } from './content.js';
import { localeOf, type Piece, piecesOf } from './values/show.js';

/** The members of their data that the kit's templates show. */
const SHOWN: Record<string, readonly string[] | undefined> = {
  'admin/badge': ['text'],
  'admin/confirm': ['text'],
  'admin/detail': ['label'],
  'admin/link': ['text'],
  'admin/section': ['heading'],
  'admin/stat': ['label', 'value', 'note'],
};

/**
 * What content shows, as far as that is known without rendering it. Of another template's data only
 * `text` counts: the rest may be secret, and a search would give it away letter by letter.
 */
export function piecesIn(content: Content, locals: Locals): Piece[] {
  return partsOf(content).flatMap((part) => {
    if (!isRenderable(part)) return piecesOf(part);
    const { template = '', data: given, children } = part;
    const members = SHOWN[template];
    const loader = given as (context: { locals: Locals }) => object;
    // `Confirm` counts its ids by the locals, and this one is not on the page.
    const data = Object(
      typeof given === 'function'
        ? members && loader({ locals: template === 'admin/confirm' ? {} : locals })
        : given,
    );
    if (template === 'admin/time') return piecesOf(new Date(data.time));
    const own = (members ?? ['text']).flatMap((member) => piecesOf(data[member]));
    if (data.isNumber) own.push(data.value.toLocaleString(localeOf(locals)));
    return Array.isArray(children) ? [...own, ...piecesIn(children, locals)] : own;
  });
}
