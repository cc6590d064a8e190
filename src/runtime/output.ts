/** A loop's output is made flat whenever this much has gathered. */
export const FLATTEN_AT = 16_000;
/** More than this is a nested loop's output, which is already made of flat pieces. */
const TOO_LONG = 100_000;

/** Kept so that the optimiser cannot drop the read in `flatten`. */
export const lastRead = { code: 0 };

/**
 * V8 holds a joined string as a tree of its parts, which is several times its size. Reading a
 * character makes it copy them into one, so the parts die young instead of burdening the collector.
 */
export function flatten(html: string): string {
  if (html.length < TOO_LONG) lastRead.code = html.charCodeAt(0);
  return html;
}
