import { createEngine } from 'renderables/runtime';
import { Compiler } from '../../src/compiler/compiler.ts';
import { generateModule } from '../../src/compiler/module.ts';
import { settingsOf } from '../../src/engine/options.ts';
import { Roots } from '../../src/loader/roots.ts';
import { Views } from '../../src/loader/views.ts';

function runtimeVersion() {
  try {
    createEngine({ compiled: { version: 'another' } });
  } catch ({ message }) {
    return /and this is (\S+)\. /.exec(message)[1];
  }
}

/** What `renderables build` writes for these `templates`, without the cost of a process. */
export function compiledViews({ templates, ...options }, nested = []) {
  const sources = new Views(new Roots([], 'views'), new Map(Object.entries(templates)), false);
  const text = generateModule(new Compiler(sources, settingsOf(options)), {
    version: runtimeVersion(),
    client: '',
    nested,
    fileOf: ({ file }) => file,
  });
  return new Function(`'use strict';${text.replace('export default', 'return')}`)();
}

export const builtEngine = (options, nested) =>
  createEngine({ ...options, compiled: compiledViews(options, nested) });
