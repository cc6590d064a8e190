import type { NamedFragment, OpenPage } from '../compose/open-page.js';
import { mayName, readTurboMarkup, TURBO_ACTION } from '../html/turbo-markup.js';

function isInAnswer({ html, id }: NamedFragment, frame: string): boolean {
  if (!html.includes(TURBO_ACTION)) return false;
  const { promoted, hasLooseAction, hasFormAction, namedByButtons } = readTurboMarkup(html);
  return (
    mayName(promoted, frame) ||
    (hasLooseAction && id === frame) ||
    (hasFormAction && mayName(namedByButtons, frame))
  );
}

/** The control that was used may be missing from the answer, as "Next" is from a list's last page. */
function isInTemplates(page: OpenPage, frame: string): boolean {
  const seen = page
    .templatesInSight(frame)
    .flatMap(({ template: { turbo }, ...place }) => (turbo ? [{ ...turbo, ...place }] : []));
  const isInFrame = (inner: (typeof seen)[number]): boolean =>
    inner.lineage.some(({ id }) => id === frame) ||
    seen.some(
      (outer) =>
        outer !== inner &&
        inner.lineage.includes(outer.node) &&
        mayName(outer.surrounding, frame, outer.node.id),
    );
  return (
    seen.some((each) => mayName(each.promoted, frame, each.node.id)) ||
    seen.some((each) => each.hasLooseAction && isInFrame(each)) ||
    seen.some((each) => each.hasActionInBlock && each.mayPrintTarget) ||
    (seen.some((each) => each.hasFormAction) &&
      seen.some((each) => mayName(each.namedByButtons, frame, each.node.id)))
  );
}

/** Whether a frame's navigation may have an action, which Turbo's own request does not tell. */
export const mayHaveAction = (page: OpenPage, frame: string, answer: NamedFragment): boolean =>
  isInAnswer(answer, frame) || isInTemplates(page, frame);
