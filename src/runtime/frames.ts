import { merged } from './copy.js';
import { type Frame, Loop } from './loop.js';
import { guardedGet, read } from './read.js';
import type { Host, Variables } from './types.js';

export function createFrame(parent: Variables): Variables {
  const frame = merged(parent);
  frame._parent = parent;
  return frame;
}

/** The frame as `options.data`. */
export function variablesOf(frame: Frame, host: Host): Variables {
  if (frame === undefined) return host.variables();
  if (!(frame instanceof Loop)) return frame;
  frame.variables ??= createFrame(variablesOf(frame.parent, host));
  const { variables } = frame;
  variables.key = frame.key;
  variables.index = frame.index;
  variables.first = frame.first;
  variables.last = frame.last;
  return variables;
}

/** A copy that the loops' next turns do not change. */
export function freezeFrame(frame: Frame, host: Host): Variables {
  const copy = (variables: Variables): Variables =>
    merged(
      variables,
      variables._parent ? { _parent: copy(variables._parent as Variables) } : undefined,
    );
  return copy(variablesOf(frame, host));
}

export function isLoopVariable(name: string): name is 'index' | 'key' | 'first' | 'last' {
  return name === 'index' || name === 'key' || name === 'first' || name === 'last';
}

/** Reads `@name`, or `@../name` when `up` is 1. */
export function variable(start: Frame, host: Host, name: string, up: number): unknown {
  let frame = start;
  for (let left = up; left > 0; left--) {
    if (frame === undefined) return undefined;
    if (!(frame instanceof Loop) && !frame._parent) return undefined;
    frame = frame instanceof Loop ? frame.parent : (frame._parent as Variables);
  }
  while (frame instanceof Loop) {
    if (isLoopVariable(name)) return frame[name];
    frame = frame.variables ?? frame.parent;
  }
  const variables = frame ?? host.variables();
  return read(guardedGet(variables, name), variables, name);
}
