import { closest, distance } from 'fastest-levenshtein';

/** What went wrong. Codes are stable; messages may improve. */
export type RenderErrorCode =
  | 'ABORTED'
  | 'ASSET_NOT_FOUND'
  | 'CYCLE'
  | 'DUPLICATE_ID'
  | 'DUPLICATE_NAME'
  | 'FRAGMENT_NOT_FOUND'
  | 'HELPER_NOT_FOUND'
  | 'INVALID_ENCODING'
  | 'INVALID_NAME'
  | 'INVALID_OPTION'
  | 'INVALID_RENDERABLE'
  | 'LATE_CONTENT'
  | 'LOADER_FAILED'
  | 'MAX_DEPTH'
  | 'MISSING_KEY'
  | 'NOT_A_CHILD'
  | 'PROMISE_IN_TEMPLATE'
  | 'SYNTAX'
  | 'TEMPLATE_FAILED'
  | 'TEMPLATE_NOT_FOUND'
  | 'TIMEOUT'
  | 'UNKNOWN_PLACE'
  | 'UNREADABLE_FILE'
  | 'UNSAFE_VALUE';

export interface ErrorDetails {
  file?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  path?: string | undefined;
  cause?: unknown;
}

/** Every failure of a render. The message holds the place, the cause and how to fix it. */
export class RenderError extends Error {
  override readonly name = 'RenderError';
  readonly code: RenderErrorCode;
  /** The message without the file and the path. */
  readonly reason: string;
  /** The template's file, or its name if it is held in memory. */
  readonly file: string | undefined;
  /** Counted from 1. */
  readonly line: number | undefined;
  /** Counted from 1. */
  readonly column: number | undefined;
  /** The names from the root, such as `Monitor > Triggers > Trigger[2]`. */
  readonly path: string | undefined;
  /** The HTTP error status that the cause carried, so that a loader's 403 stays a 403. */
  readonly status: number | undefined;

  constructor(code: RenderErrorCode, reason: string, details: ErrorDetails = {}) {
    const { file, line, column, path, cause } = details;
    const where = [file, line, column].filter((part) => part !== undefined).join(':');
    super(
      `${where && `${where}: `}${reason}${path ? ` (in ${path})` : ''} [${code}]`,
      cause === undefined ? undefined : { cause },
    );
    this.code = code;
    this.reason = reason;
    this.file = file;
    this.line = line;
    this.column = column;
    this.path = path;
    this.status = statusOf(cause);
  }
}

function statusOf(cause: unknown): number | undefined {
  try {
    const { status, statusCode } = Object(cause) as Record<string, unknown>;
    const found = status ?? statusCode;
    return typeof found === 'number' && found >= 400 && found < 600 ? found : undefined;
  } catch {
    return undefined;
  }
}

/** Adds what an outer layer knows. The innermost place and path win. */
export function withDetails(error: RenderError, details: ErrorDetails): RenderError {
  const place = error.file === undefined && details.file !== undefined ? details : error;
  const path = error.path ?? details.path;
  if (place === error && path === error.path) return error;
  const { file, line, column } = place;
  return new RenderError(error.code, error.reason, {
    file,
    line,
    column,
    path,
    cause: error.cause,
  });
}

export const cancelled = (cause: unknown): RenderError =>
  new RenderError('ABORTED', `The render was aborted: ${messageOf(cause)}`, { cause });

/** It never throws, whatever was thrown. */
export function messageOf(error: unknown): string {
  try {
    if (typeof error !== 'object' || error === null) return String(error);
    if ('message' in error) return String(error.message);
  } catch {
    // Its message is a getter that fails, or has no text.
  }
  return 'an object that is not an Error';
}

/** A value's kind as a message names it: "a string", "an array", "null". */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** A sentence that offers the nearest known name, or `otherwise` if none is near. */
export function suggest(name: string, known: Iterable<string>, otherwise: string): string {
  const names = [...known];
  if (names.length === 0 || name.length > 200) return otherwise;
  const nearest = names.find((other) => other.endsWith(`/${name}`)) ?? closest(name, names);
  const isNear = nearest.endsWith(name) || distance(name, nearest) <= Math.max(2, name.length / 2);
  return isNear ? `Did you mean "${nearest}"?` : otherwise;
}

/** The repeating end of a trail of names, as `a > b > a`, or its last few if nothing repeats. */
export function describeLoop(trail: readonly string[]): string {
  const start = trail.lastIndexOf(trail.at(-1) as string, -2);
  return trail.slice(start === -1 ? -5 : start).join(' > ');
}
