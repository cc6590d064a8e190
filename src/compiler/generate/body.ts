import type { Place } from '../../html/context/place.js';
import type { Body } from '../analyze/bodies.js';
import { siteOf } from '../parse/template.js';
import { type Code, indent, listed, literal, quote } from './code.js';
import { functionBody } from './functions.js';
import { Generator } from './generator.js';
import { program } from './program.js';
import { withContext } from './scope.js';
import type { Generated, Project, Scope } from './types.js';

function runFunction(g: Generator, body: Body): Code {
  const { helpers, maxDepth, isDropIn } = g.project.settings;
  const outerContexts = (): string => 'closure?.contexts';
  const outer: Scope = {
    helpers,
    isDropIn,
    context: 'context',
    isFirstContext: true,
    contexts: outerContexts,
    outerContexts,
    frame: 'frame',
    loops: [],
    params: new Map(body.params.map((name, index) => [name, `closure.params[${index}]`])),
    inlines: 'inlines',
    defined: new Map(),
  };
  const code = withContext(g, outer, 'context', { isFirstContext: true }, (scope) =>
    g.program(body.program, scope),
  );
  return [
    'function run(context, frame, host, inlines, depth, closure) {',
    `  if (depth > ${maxDepth}) throw ${g.call('tooDeep')};`,
    ...(g.usesToken ? ['  const { token } = host;'] : []),
    ...functionBody(g, 'context', code),
    '}',
  ];
}

/** Turns a template, or a block of one, into the text of its code for the place where it starts. */
export function generateBody(project: Project, body: Body, start: Place): Generated {
  const g = new Generator(project, body.template, start, program);
  const run = runFunction(g, body);
  const last = body.program.body.at(-1);
  const lastSite = g.forkSite ?? (last ? siteOf(last) : { line: 1, column: 1 });
  const partials = [...g.templates].slice(1).map((name) => `library.template(${quote(name)})`);
  const slots = g.slots.map(([name, place]) => `[${quote(name)}, ${g.summary(place)}]`);
  const result = [
    'run',
    'template',
    `templates: new Set([${['template', ...partials].join(', ')}])`,
    `slots: [${slots.join(', ')}]`,
    `end: ${g.ending(g.place)}`,
    `findsByData: ${g.findsByData}`,
    `hasFork: ${g.forkSite !== undefined}`,
    `lastSite: ${literal(lastSite)}`,
  ];
  const text = [
    'function (runtime, library) {',
    ...indent([
      `const { ${[...g.imports].sort().join(', ')} } = runtime;`,
      'const { start } = library;',
      `const template = library.template(${quote(body.template.name)});`,
      ...[...g.constants].map(([expression, name]) => `const ${name} = ${expression};`),
      ...listed('const sites = [', g.sites.map(literal), '];'),
      ...run,
      ...listed('return {', result, '};'),
    ]),
    '}',
  ].join('\n');
  const { place: end, templates, linked, lookups, offers, findsByData } = g;
  return {
    text,
    body,
    start,
    end,
    lastSite,
    templates,
    slots: g.slots,
    linked,
    lookups,
    offers,
    findsByData,
  };
}
