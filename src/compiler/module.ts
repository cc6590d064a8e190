import type { RenderError } from '../errors.js';
import type { Build } from '../runtime/build.js';
import type { Compiler } from './compiler.js';
import { type Code, indent, listed, literal, quote } from './generate/code.js';
import type { Template } from './parse/template.js';
import { generateReachable, type Outcome } from './reachable.js';

export interface ModuleOptions extends Pick<Build, 'version' | 'assets' | 'client'> {
  /** The templates to follow further than the others. */
  readonly nested: readonly string[];
  /** What errors should call a template, with nothing of the machine that built it. */
  fileOf(template: Template): string;
}

export const WRITTEN_BY = '// Written by `renderables build`.';

/** Code that fails as compiling would, if a render ever gets there. */
function failing({ code, reason, line = 1, column = 1 }: RenderError, template: string): string {
  const args = [quote(code), quote(reason), `library.template(${quote(template)})`];
  const error = `runtime.compileError(${args.join(', ')}, ${literal({ line, column })})`;
  return `function (runtime, library) {\n  throw ${error};\n}`;
}

function entry({ body: { id }, start, text, error }: Outcome): Code {
  const code = text ?? failing(error as RenderError, id.template);
  return `[${id.block}, ${quote(start.key)}, ${code}],`.split('\n');
}

function templateEntry(
  template: Template,
  outcomes: Outcome[],
  file: string,
  aliases: string[] | undefined,
): Code {
  const { name, hash, turbo, isAttributes } = template;
  return [
    '{',
    ...indent([
      ...Object.entries({
        name,
        file,
        hash,
        ...(turbo && { turbo }),
        ...(isAttributes && { isAttributes, aliases }),
      }).map(([key, value]) => `${key}: ${literal(value)},`),
      'code: [',
      ...indent(outcomes.flatMap(entry)),
      '],',
    ]),
    '},',
  ];
}

/** All of a project's generated code as one ES module that imports nothing. Its export is a `Build`. */
export function generateModule(compiler: Compiler, options: ModuleOptions): string {
  const { version, assets, client, nested, fileOf } = options;
  const byTemplate = new Map<Template, Outcome[]>();
  for (const outcome of generateReachable(compiler, nested)) {
    const { template } = outcome.body;
    if (!byTemplate.get(template)?.push(outcome)) byTemplate.set(template, [outcome]);
  }
  const aliases = new Map<Template | undefined, string[]>();
  for (const alias of compiler.otherNames()) {
    const template = compiler.tryTemplate(alias);
    if (!aliases.get(template)?.push(alias)) aliases.set(template, [alias]);
  }
  const templates = [...byTemplate].flatMap(([template, outcomes]) =>
    templateEntry(template, outcomes, fileOf(template), aliases.get(template)),
  );
  const helpers = [...compiler.settings.helpers.keys()].sort();
  const settings = { ...compiler.settings, helpers, components: undefined };
  const files = assets?.files.map(literal) ?? [];
  return [
    `${WRITTEN_BY} Change the templates and build again, rather than edit it.`,
    'export default {',
    ...indent([
      `version: ${quote(version)},`,
      `settings: ${literal(settings)},`,
      'templates: [',
      ...indent(templates),
      '],',
      ...(assets ? listed(`assets: { url: ${quote(assets.url)}, files: [`, files, '] },') : []),
      `client: ${quote(client)},`,
    ]),
    '};',
    '',
  ].join('\n');
}
