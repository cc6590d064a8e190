/** With this attribute, Turbo makes a frame's response the page's head. */
export const TURBO_ACTION = 'data-turbo-action';

/** The words that a render may need to find in a template. A build does not hold the source. */
export const WATCHED_WORDS: readonly string[] = [TURBO_ACTION];
