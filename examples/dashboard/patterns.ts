import { RE2JS } from 're2js';

// Subprobe patterns are RE2's regular expressions, which take linear time whatever someone types.

/** What is wrong with a pattern, if anything. */
export function patternProblem(pattern: string): string | undefined {
  try {
    RE2JS.compile(pattern);
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/^error parsing regexp: /, '');
  }
}

/** No pattern matches everything. */
export function matcherFor(pattern: string | null): (name: string) => boolean {
  const compiled = pattern ? RE2JS.compile(pattern) : undefined;
  return (name) => compiled?.matcher(name).find() ?? true;
}
