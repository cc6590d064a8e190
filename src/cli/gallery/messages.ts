// What the gallery's server and its worker say to each other.

export const VERSION_PATH = '/_gallery/version';

export interface Question {
  readonly id: number;
  readonly url: string;
  /** Of the files, for the page to compare with later. */
  readonly version: string;
}

export interface Reply {
  readonly id: number;
  readonly status: number;
  readonly headers: [string, string][];
  readonly body: Uint8Array;
}

/** The worker's first message: the folders to watch, or why the project could not be loaded. */
export interface Greeting {
  readonly dirs: string[];
  readonly problem?: string;
}
