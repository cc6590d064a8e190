import { freezeFrame } from './frames.js';
import { type Frame, Loop } from './loop.js';
import type { Block, Closure, Host } from './types.js';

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
  mayFill: boolean,
): Block => ({ name, closure, context, frame: stopped(frame, host), mayFill });
