import { Markup, SlotMarkup } from '../html/markup.js';
import { expectEnd } from './ends.js';
import { freezeFrame } from './frames.js';
import type { Frame } from './loop.js';
import type { Closure, Host } from './types.js';

/** `(render Child)` */
export const asMarkup = (html: string | undefined): Markup | undefined =>
  html === undefined ? undefined : new Markup(html);

/** `(slot "name")` */
export const asSlotMarkup = (html: string | undefined): Markup | undefined =>
  html === undefined ? undefined : new SlotMarkup(html);

/** A fill runs when its slot is printed, since only then is its place known. */
export function sendFill(
  name: string,
  closure: Closure,
  context: unknown,
  frame: Frame,
  host: Host,
  mayFill: boolean,
): void {
  const variables = freezeFrame(frame, host);
  host.fill(
    name,
    (place) => {
      const body = host.library.compiledBlock(closure.body, place);
      expectEnd(body, place.settled.descriptions);
      return host.use(body).run(context, variables, host, closure.inlines, 0, closure);
    },
    mayFill,
  );
}
