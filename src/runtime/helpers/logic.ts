import { isTruthy } from '../read.js';
import type { BuiltIn } from '../types.js';

function comparison(test: (a: number, b: number) => boolean): BuiltIn {
  return ([a, b]) => test(a as number, b as number);
}

/** `and` and `or` give the operand that decided, so that `{{or nickname name}}` prints one. */
export const logic: Record<string, BuiltIn> = {
  eq: comparison((a, b) => a === b),
  ne: comparison((a, b) => a !== b),
  lt: comparison((a, b) => a < b),
  lte: comparison((a, b) => a <= b),
  gt: comparison((a, b) => a > b),
  gte: comparison((a, b) => a >= b),
  and: (args) => args.at(args.findIndex((value) => !isTruthy(value))),
  or: (args) => args.at(args.findIndex(isTruthy)),
  not: ([value]) => !isTruthy(value),
};
