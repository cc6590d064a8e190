import type { ParseArgsConfig } from 'node:util';

export type Flags = Record<string, string | boolean | (string | boolean)[] | undefined>;

export interface Command {
  readonly usage: string;
  readonly flags: NonNullable<ParseArgsConfig['options']>;
  /** `run` gives the exit status, or `'running'` for a server. */
  load(): Promise<{ run(positionals: string[], flags: Flags): Promise<number | 'running'> }>;
}

/** A mistake of the user's, which is printed as one line. */
export class CliError extends Error {}

export function expectNoArguments([first]: string[]): void {
  if (first !== undefined)
    throw new CliError(`This command takes only flags, not "${first}". See renderables --help.`);
}

export const counted = (count: number, thing: string): string =>
  `${count} ${thing}${count === 1 ? '' : 's'}`;
