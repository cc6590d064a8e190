import type { Locals, Renderable } from '../../index.js';
import { type Piece, readLocale, toPieces } from '../../values/datum/show.js';
import { type Content, flattenContent, isRenderable } from '../content.js';

/** The members of their data that the kit's templates show. */
const SHOWN: Record<string, readonly string[] | undefined> = {
  'admin/badge': ['text'],
  'admin/confirm': ['text'],
  'admin/detail': ['label'],
  'admin/link': ['text'],
  'admin/section': ['heading'],
  'admin/text': ['text'],
  'admin/stat': ['label', 'value', 'note'],
};

/** Runs of pieces with a space between, as the lines of a template have. */
const spaced = (runs: Piece[][]): Piece[] =>
  runs
    .filter((run) => run.length > 0)
    .flatMap((run, index) => (index === 0 || /^\s/.test(String(run[0])) ? run : [' ', ...run]));

/**
 * Of another template's data only `text` counts: the rest may be secret, and a search would give it
 * away letter by letter.
 */
function piecesInNode(
  { template = '', data: given, children }: Renderable,
  locals: Locals,
): Piece[] {
  const members = SHOWN[template];
  const loader = given as (context: { locals: Locals }) => object;
  // `Confirm` counts its ids by the locals, and this one is not on the page.
  const data = Object(
    typeof given === 'function'
      ? members && loader({ locals: template === 'admin/confirm' ? {} : locals })
      : given,
  );
  if (template === 'admin/time') return toPieces(new Date(data.time));
  const runs = (members ?? ['text']).map((member) => toPieces(data[member]));
  if (data.isNumber) runs.push([data.value.toLocaleString(readLocale(locals))]);
  if (template === 'admin/detail' && children?.length === 0) runs.push(['–']);
  if (Array.isArray(children)) runs.push(piecesIn(children, locals));
  return spaced(runs);
}

/** What content shows, as far as that is known without rendering it. */
export function piecesIn(content: Content, locals: Locals): Piece[] {
  const runs: Piece[][] = [[]];
  for (const part of flattenContent(content)) {
    const isNode = isRenderable(part);
    for (const piece of isNode ? piecesInNode(part, locals) : toPieces(part))
      runs.at(-1)?.push(piece);
    if (isNode && part.template !== 'admin/text') runs.push([]);
  }
  return spaced(runs);
}
