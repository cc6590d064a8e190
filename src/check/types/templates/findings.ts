import type { Location } from '../code/syntax.js';

export interface TypeFault extends Location {
  /** That of the like error in TypeScript, which editors expect. */
  readonly code: number;
  readonly reason: string;
  /** Where the data came from. */
  readonly site?: Location | undefined;
}

export const CODES = { module: 2307, key: 2339, argument: 2345, count: 2554 } as const;

interface Tally extends Location {
  /** The path that it is about, if it is one. */
  readonly path: string | undefined;
  isRight?: boolean;
  isUnknown?: boolean;
  /** It may be an argument that no caller gives yet. One call that makes it look like a slip settles that. */
  isOptional?: boolean;
  wrong?: () => Omit<TypeFault, keyof Location> | undefined;
}

export interface Unchecked extends Location {
  readonly path: string;
}

/** What each call site says of each place. It is a fault only if none is right and none unknown. */
export class Findings {
  readonly #tallies = new Map<string, Tally>();

  /** `topic` tells apart the questions that are asked at one place. */
  at(location: Location, topic: string, path?: string): Tally {
    const key = `${location.file}\0${location.line}:${location.column}\0${topic}`;
    if (!this.#tallies.has(key)) this.#tallies.set(key, { ...location, path });
    return this.#tallies.get(key) as Tally;
  }

  faults(): TypeFault[] {
    return [...this.#tallies.values()].flatMap(
      ({ file, line, column, isRight, isUnknown, isOptional, wrong }) => {
        const fault = isRight || isUnknown || isOptional ? undefined : wrong?.();
        return fault ? { file, line, column, ...fault } : [];
      },
    );
  }

  /** The paths that a misspelling could hide in. */
  unchecked(): Unchecked[] {
    const keyOf = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;
    const faulty = new Set(this.faults().map(keyOf));
    return [...this.#tallies.values()].flatMap(({ file, line, column, path, isRight }) =>
      path !== undefined && !isRight && !faulty.has(keyOf({ file, line, column }))
        ? { file, line, column, path }
        : [],
    );
  }
}
