import { RenderError } from '../errors.js';

// V8 aborts the process if it must compile a regular expression with no stack left. So the stack is
// never allowed to overflow: deep work first makes sure that there is room to spare.

/** As arguments, these take 128 kB of stack. */
let spare: number[] | undefined;
const takeAll = (): void => {};

export function expectStack(): void {
  spare ??= new Array<number>(16_384).fill(0);
  try {
    Reflect.apply(takeAll, undefined, spare);
  } catch {
    throw new RenderError(
      'MAX_DEPTH',
      'Templates, blocks or nodes nest too deeply for the call stack. End the recursion with a condition.',
    );
  }
}

/** How many templates and blocks are running. They all share one stack, whichever render they are for. */
let nesting = 0;
/** The nesting at which there was last found to be room, which holds for the levels near it too. */
let lastChecked = 0;

/** Call it before a `try` whose every way out calls `leave`. */
export function enter(): void {
  if (nesting >= 32 && (nesting > lastChecked + 8 || nesting < lastChecked - 16)) {
    expectStack();
    lastChecked = nesting;
  }
  nesting++;
}

export function leave(): void {
  nesting--;
}
