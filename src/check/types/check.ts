import { survey } from '../../compiler/analyze/survey.js';
import type { Template } from '../../compiler/parse/template.js';
import { suggest } from '../../errors.js';
import { memo } from './code/memo.js';
import { locationOf } from './code/syntax.js';
import type { Site } from './data/sites.js';
import { patternOf, type Shape, UNKNOWN, union, type Value } from './data/value.js';
import type { TypedProject } from './project.js';
import { checkTables } from './tables.js';
import { annotationOf } from './templates/annotation.js';
import { Components } from './templates/components.js';
import { CODES, Findings, type TypeFault, type Unchecked } from './templates/findings.js';
import { startFrame } from './templates/frame.js';
import { Helpers } from './templates/helpers.js';
import { Paths } from './templates/paths.js';
import { hintOf, Walker, withDeclared } from './templates/walker.js';

export interface Templates {
  readonly names: readonly string[];
  readonly helperNames: ReadonlySet<string>;
  readonly componentNames: ReadonlySet<string>;
  /** `undefined` for one that is absent or cannot be parsed. */
  find(name: string): Template | undefined;
  /** Whether a package, whose code cannot be seen, has a template of this name too. */
  isFromPackage(name: string): boolean;
}

export interface TypesReport {
  readonly faults: TypeFault[];
  /** The files of the templates that no known code renders. */
  readonly unreached: string[];
  readonly unchecked: Unchecked[];
}

/** A name as Express reads it: it may have an extension, and a layout lies in a folder of its own. */
function asFile(parts: readonly string[], kind: Site['kind']): string[] {
  if (kind === 'template') return [...parts];
  const name = parts.join('\0').replace(/^\.?\/|\.(?:hbs|handlebars|html)$/g, '');
  return (kind === 'layout' ? `layouts/${name}` : name).split('\0');
}

/** Checks every template against the data that the project gives it. */
export function checkTypes(project: TypedProject, templates: Templates): TypesReport {
  const { evaluator } = project;
  const { reader, code } = evaluator;
  const { names, helperNames, componentNames } = templates;
  const findings = new Findings();
  const annotated = memo((template: Template) => annotationOf(code, findings, template));
  const guesses: { pattern: RegExp; data: Value }[] = [];
  const guess = (name: Value, data: Value, kind: Site['kind'] = 'template'): void => {
    for (const shape of reader.made(name)) {
      if (shape.kind === 'text')
        guesses.push({ pattern: patternOf(asFile(shape.parts, kind), '.*'), data });
      else if (shape.kind === 'unknown')
        guesses.push({ pattern: kind === 'layout' ? /^layouts\// : /^/, data });
    }
  };
  const callsMethods = ['allowProtoMethodsByDefault', 'allowedProtoMethods'].some((key) =>
    code.isKey(key),
  );
  const paths = new Paths(reader, findings, project.locals, callsMethods);
  const helpers = new Helpers(evaluator, project.helpers, findings, paths.assigned);
  const walker = new Walker(
    reader,
    {
      helperNames,
      componentNames,
      find: templates.find,
      declared: (template) => annotated(template)?.data,
      guess,
    },
    paths,
    helpers,
    new Components(project, helpers, findings),
  );

  function namesFor(shape: Shape, kind: Site['kind']): readonly string[] {
    if (shape.kind !== 'text') return [];
    const parts = asFile(shape.parts, kind);
    const [name = ''] = parts;
    if (parts.length > 1) {
      const pattern = patternOf(parts, '[^/]*');
      return /^(?:layouts\/)?$/.test(parts.join(''))
        ? []
        : names.filter((one) => pattern.test(one));
    }
    const others =
      kind === 'view'
        ? [`${name}/index`]
        : kind === 'layout'
          ? [name.slice('layouts/'.length)]
          : [];
    return [name, ...others].filter(templates.find).slice(0, 1);
  }

  /** With several engines, a name may belong to another's templates. */
  function reportAbsent(shape: Shape, kind: Site['kind']): void {
    if (
      shape.kind !== 'text' ||
      !shape.node ||
      kind === 'layout' ||
      code.callsOf('createEngine').length > 1
    )
      return;
    const [name = ''] = asFile(shape.parts, kind);
    const fix = names.includes(name) ? '' : suggest(name, names, '');
    const isSure =
      kind === 'view' ||
      code.types
        .formsOf(code.types.expectedAt(shape.node.parent.parent))
        .some((form) => form.kind === 'object' && form.properties.has('aggregate')) ||
      shape.node.parent.expression?.name?.text === 'renderTemplate';
    if (fix && isSure)
      findings.at(locationOf(shape.node), 'template').wrong = () => ({
        code: CODES.module,
        reason: `There is no template "${name}". ${fix}`,
      });
  }

  for (const { node, name, data, kind } of project.sites) {
    const shapes = reader.made(name);
    const found = new Set(shapes.flatMap((shape) => namesFor(shape, kind)));
    for (const shape of shapes)
      if (shape.kind === 'text' && shape.node && namesFor(shape, kind).length === 0)
        reportAbsent(shape, kind);
    for (const template of [...found].flatMap((one) => templates.find(one) ?? [])) {
      const declared = annotated(template);
      const given = declared ? withDeclared(reader, declared.data, data) : data;
      walker.template(startFrame(template, given, declared?.location ?? locationOf(node)));
    }
    guess(
      shapes.filter((shape) => !reader.texts([shape])),
      data,
      kind,
    );
  }

  const all = names.flatMap((name) => templates.find(name) ?? []);
  for (const template of all) {
    const declared = annotated(template);
    if (declared) walker.template(startFrame(template, declared.data, declared.location));
  }

  // What no known code renders may be rendered with anything, and hand that to its partials.
  const { partials, components } = survey(all, helperNames);
  const included = new Set(
    [...partials, ...components].map(({ name }) => templates.find(name)?.file),
  );
  const unreached = all.filter(({ file }) => !walker.reached.has(file));
  for (const template of all) {
    const isAlone = unreached.includes(template) && !included.has(template.file);
    if (isAlone || templates.isFromPackage(template.name))
      walker.template(startFrame(template, UNKNOWN, undefined));
  }
  // A guess can only take a fault back, and is slow to follow.
  const guessed = findings.faults().length > 0 ? [...guesses] : [];
  for (const template of all) {
    const data = union(
      guessed.filter(({ pattern }) => pattern.test(template.name)).map(({ data }) => data),
    );
    if (data.length > 0)
      walker.template({ ...startFrame(template, hintOf(reader, data), undefined), isGuess: true });
  }

  checkTables(evaluator, findings);
  const files = new Set(unreached.map(({ file }) => file));
  const unchecked = findings.unchecked();
  return {
    faults: findings.faults(),
    unreached: [...files].filter(
      (file) => unchecked.some((path) => path.file === file) || included.has(file),
    ),
    unchecked: unchecked.filter(({ file }) => !files.has(file)),
  };
}
