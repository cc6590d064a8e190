import { freezeFrame } from './frames.js';
import { type Frame, Loop } from './loop.js';
import type { PlaceSummary } from './place-summary.js';
import type { Block, Closure, CompiledBody, Host, PartPrinter } from './types.js';

/** The template of a component's content and parts. No file can have this name. */
export const PART = '/part';

/** What that template compiles to, so that the pipeline prints a part as it does any node. */
export const partBody = (place: PlaceSummary): CompiledBody => ({
  template: { name: PART, file: PART, hash: '', mentions: [] },
  end: place.settled.descriptions,
  findsByData: false,
  hasFork: false,
  lastSite: { line: 1, column: 1 },
  templates: new Set(),
  slots: [],
  run: (context, _, host) => (context as PartPrinter).print(place, host),
});

/** A part may be printed after its loop has moved on. Copying a loop costs less than its variables. */
function stopped(frame: Frame, host: Host): Frame {
  if (!(frame instanceof Loop) || frame.variables) return frame && freezeFrame(frame, host);
  const loop = new Loop(frame.items, frame.keys, stopped(frame.parent, host));
  loop.index = frame.index;
  return loop;
}

export const blockFor = (
  name: string,
  closure: Closure,
  context: unknown,
  frame: Frame,
  host: Host,
): Block => ({ name, closure, context, frame: stopped(frame, host) });
