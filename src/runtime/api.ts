// All that generated code may call, by these names. It is the `runtime` that the code is given.

export { escaperFor } from '../html/escape/escapers.js';
export { inAttribute, inText } from '../html/escape/html.js';
export { checkName, writeAttributes } from '../html/escape/names.js';
export { closeValue, rawInName, rawInValue } from '../html/escape/token.js';
export { guardUrl } from '../html/escape/url.js';
export { toRaw } from '../html/markup.js';
export { BlockRuns } from './block-runs.js';
export { blockFor } from './blocks.js';
export { field, findCallee, helperOptions, helperResult, noBlock, section } from './calls.js';
export { asMarkup, asSlotMarkup, sendFill } from './composition.js';
export { descend, EMPTY } from './contexts.js';
export { extend } from './copy.js';
export { isFalse, isTrue, itemsOf, joinUrl } from './directives.js';
export { compileError, failure, tooDeep } from './failure.js';
export { variable } from './frames.js';
export { builtIns } from './helpers/index.js';
export { loopOver } from './loop.js';
export { flatten } from './output.js';
export {
  BlockClosure,
  callPartial,
  PARTIAL_BLOCK,
  withInlines,
  withPartialBlock,
} from './partials.js';
export { summarise } from './place-summary.js';
export {
  guardedGet,
  isEmpty,
  isTruthy,
  lookup,
  passes,
  read,
  readRequired,
  resolve,
} from './read.js';
export { enter, leave } from './stack.js';
