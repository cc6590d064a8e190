import type { NamedFragment, OpenPage } from '../compose/open-page.js';
import { bodyId, companions, hasFrame, swapBody, withFrame } from './swaps.js';
import type { Swap } from './target.js';
import { mayHaveAction } from './turbo-action.js';
import type { RespondOptions } from './types.js';

/** The body for a script that will swap it into the open page. */
export async function swappedBody(
  page: OpenPage,
  { client, id, wants }: Swap,
  given: RespondOptions['also'] = [],
): Promise<string> {
  // Among fragments, `undefined` would mean the root.
  const also = given.map((other) => other ?? (null as never));
  const others = async (): Promise<string> => companions(client, await page.fragments(also));
  if (wants === 'page' && client !== 'turbo') {
    const tail = await others();
    return (await page.document(true)) + tail;
  }

  const isFound = id !== undefined && (await page.has(id));
  // A failed branch may hide the node. But htmx also targets plain elements, which a widget's failure must not break.
  const failure = page.searchFailure;
  const isHidden = !isFound && failure && (client === 'fetch' || Number(failure.status) < 500);
  if (wants === 'boost' && !isFound) {
    // htmx 2 says neither that its target is the body, nor that it will select from the answer.
    const html = await page.document(true);
    if (bodyId(html) === id) return html;
    if (html.includes('hx-select')) return html + (await others());
  }
  if (isHidden) throw failure;

  const parts = await page.fragments([isFound ? id : undefined, ...also]);
  const [main, ...rest] = parts as [NamedFragment, ...NamedFragment[]];
  // Turbo reads the head if the frame is missing, and makes it the page's if the frame has an
  // action. Any template may add to the head.
  const needsPage =
    client === 'turbo' &&
    (wants === 'page' ||
      !(isFound || hasFrame(main.html, id)) ||
      (id !== undefined && mayHaveAction(page, id, main)));
  return needsPage
    ? withFrame(await page.document(true), id, main, rest)
    : swapBody(client, id, main, rest);
}
