import Handlebars from 'handlebars';
import { sources } from './sources.js';

const compiled = {};

/** Precompiles on first use, so that a cold start pays only for what it renders. */
function template(name) {
  compiled[name] ??= Handlebars.template(
    new Function(`return ${Handlebars.precompile(sources[name])}`)(),
  );
  return compiled[name];
}

const register = (...names) => {
  for (const name of names) Handlebars.partials[name] ??= template(name);
};

export function table(rows) {
  register('row');
  return template('table')({ rows });
}

export const fragment = (row) => template('fragment')(row);

export function page(monitor) {
  register('probe', 'trigger', 'target', 'labels');
  return template('layout')({ ...monitor, body: template('monitor')(monitor) });
}
