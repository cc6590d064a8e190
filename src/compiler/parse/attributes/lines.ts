import type { Site } from '../../../runtime/types.js';

/** The index of the last of some rising numbers that is no greater than this one. */
export function indexAtMost(numbers: readonly number[], limit: number): number {
  let [low, high] = [0, numbers.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((numbers[middle] as number) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Turns a text's offsets into lines and columns, and back. */
export class Lines {
  readonly #starts = [0];

  constructor(text: string) {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1))
      this.#starts.push(at + 1);
  }

  siteOf(offset: number): Site {
    const index = indexAtMost(this.#starts, offset);
    return { line: index + 1, column: offset - (this.#starts[index] as number) + 1 };
  }

  offsetOf({ line, column }: Site): number {
    return (this.#starts[line - 1] ?? 0) + column - 1;
  }
}
