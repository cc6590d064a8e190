// An `import` of one of Node's modules keeps a bundler from building for an edge worker, even if the
// code that needs it never runs there. So code that shares an entry point with portable code asks here.

interface BuiltIns {
  crypto: typeof import('node:crypto');
  fs: typeof import('node:fs');
  http: typeof import('node:http');
  path: typeof import('node:path');
  stream: typeof import('node:stream');
  url: typeof import('node:url');
}

/** For what Node does faster, and others can do too. */
export function optionalBuiltIn<Name extends keyof BuiltIns>(
  name: Name,
): BuiltIns[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(`node:${name}`) as BuiltIns[Name] | undefined;
}

export function nodeBuiltIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  const found = optionalBuiltIn(name);
  if (found) return found;
  throw new Error(`This needs node:${name}, which this runtime does not have.`);
}
