import type { Place } from '../../html/context/place.js';
import { tooDeep } from '../../runtime/failure.js';
import type { Library } from '../../runtime/library.js';
import type { BlockSource } from '../../runtime/partials.js';
import type { Unit } from '../../runtime/types.js';
import { siteOf } from '../parse/template.js';
import { functionBody } from './functions.js';
import { type Code, Generator } from './generator.js';
import { program } from './program.js';
import { type Scope, withContext } from './scope.js';

function generate(g: Generator, source: BlockSource): Code {
  const outerContexts = (): string => 'block?.contexts';
  const outer: Scope = {
    context: 'context',
    contexts: outerContexts,
    outerContexts,
    frame: 'frame',
    loops: [],
    params: new Map(source.params.map((name, index) => [name, `block.params[${index}]`])),
    inlines: 'inlines',
    defined: new Map(),
  };
  const code = withContext(g, outer, 'context', {}, (scope) => program(g, source.program, scope));
  return [
    'return function render(context, frame, host, inlines, depth, block) {',
    `  if (depth > ${g.library.maxDepth}) throw ${g.call(tooDeep)};`,
    ...functionBody(g, 'context', code),
    '};',
  ];
}

/** Turns a template, or a block of one, into a function for the place where it starts. */
export function compile(library: Library, source: BlockSource, start: Place): Unit {
  const { template } = source;
  const g = new Generator(library, template, start);
  const code = generate(g, source);
  const declarations = [...g.constants.keys()].map((name, i) => `const ${name} = constants[${i}];`);
  const factory = new Function('constants', ['"use strict";', ...declarations, ...code].join('\n'));
  const run: Unit['run'] = factory([...g.constants.values()]);
  const last = source.program.body.at(-1);
  const lastSite = g.forkSite ?? (last ? siteOf(last) : { line: 1, column: 1 });
  return {
    template,
    run,
    end: g.place,
    hasFork: g.forkSite !== undefined,
    lastSite,
    templates: g.templates,
    slots: g.slots,
  };
}
