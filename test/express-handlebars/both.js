import { join } from 'node:path';
import express5 from 'express';
import * as theirs from 'express-handlebars';
import express4 from 'express4';
import Handlebars from 'handlebars';
import * as ours from 'renderables/express-handlebars';
import { expect } from 'vitest';
import { folder } from '../support/index.js';
import { listen } from '../support/servers.js';

export const EXPRESSES = [
  ['Express 4', express4],
  ['Express 5', express5],
];

export const FAILS = Symbol('fails');

/** A Handlebars with a registry of its own, which says nothing of denied properties. */
export function quietHandlebars() {
  const handlebars = Handlebars.create();
  handlebars.logger.log = () => {};
  return handlebars;
}

/** Does the same with each package on a fresh copy of the files, and gives the result that they share. */
export async function same(files, action) {
  const results = [];
  for (const exphbs of [theirs, ours]) {
    const dir = folder(files);
    results.push(await action(exphbs, (...names) => join(dir, ...names)));
  }
  expect(results[1]).toEqual(results[0]);
  return results[0];
}

export const orFails = (promise) => promise.catch(() => FAILS);

/** Serves an app, and gives a function that has it render a view for a request. */
export async function serve(app, engine, views, extension = 'handlebars') {
  let pending;
  app.engine(extension, engine).set('view engine', extension).set('views', views);
  app.get('/', (_, response) => response.render(...pending));
  app.use((error, _request, response, _next) => response.status(error.status ?? 500).end());
  const url = await listen(app);
  return async (...args) => {
    pending = args;
    const response = await fetch(url);
    if (response.status === 500) return FAILS;
    return response.ok ? Buffer.from(await response.arrayBuffer()).toString() : response.status;
  };
}
