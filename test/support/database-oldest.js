// With `node --import`, this gives the package and its tests the oldest peers that it allows.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

export const resolve = (name, context, next) =>
  next(/^(?:kysely|pg|mysql2)$/.test(name) ? `${name}-oldest` : name, context);

if (isMainThread) register(import.meta.url);
