import type { Body } from '../../compiler/analyze/bodies.js';
import { survey } from '../../compiler/analyze/survey.js';
import { Compiler, type Sources } from '../../compiler/compiler.js';
import type { Generated, Lookup } from '../../compiler/generate/types.js';
import { Handovers } from '../../compiler/handovers.js';
import { siteOf, type Template } from '../../compiler/parse/template.js';
import { settingsOf } from '../../engine/options.js';
import { RenderError } from '../../errors.js';
import type { Place } from '../../html/context/place.js';
import type { Site } from '../../runtime/types.js';
import { isMarkedOk } from '../mark.js';
import { judge } from './judge.js';
import { hasSink } from './scripts.js';
import { describeValue, type Kind } from './value.js';

export interface Finding extends Site {
  readonly kind: Kind;
  readonly file: string;
  readonly reason: string;
}

/** How many places one partial is followed into, since a recursion can open another at each turn. */
const MAX_PLACES = 32;

class EscapingCheck {
  readonly findings = new Map<string, Finding>();
  readonly #compiler: Compiler;
  readonly #handovers = new Handovers();
  readonly #visited = new Map<Body, Map<string, Generated | undefined>>();
  readonly #reached = new Set<string>();
  /** The files whose scripts hand strings to the HTML parser, or that such a file includes. */
  readonly #nearSinks = new Set<string>();

  constructor(sources: Sources) {
    const helpers = { log() {}, lookup() {} };
    const settings = { ...settingsOf({ helpers }), isDropIn: true };
    const onFault = (error: RenderError): void => this.#fail(error);
    this.#compiler = new Compiler(sources, settings, onFault, (template, node, place, choice) => {
      const value = describeValue(template, node);
      const [kind, reason] = judge(value, place, choice, this.#nearSinks.has(template.file)) ?? [];
      const site = siteOf(node);
      if (kind === undefined || isMarkedOk(template.source, site.line, 'escaping')) return;
      const tag = node.escaped ? `{{${value.text}}}` : `{{{${value.text}}}}`;
      this.#add({ kind, file: template.file, ...site, reason: `${tag} ${reason}` });
    });
  }

  /** A value may be met in several places. A change counts before all else. */
  #add(finding: Finding): void {
    const key = `${finding.file}:${finding.line}:${finding.column}`;
    if (this.findings.get(key)?.kind !== 'changes') this.findings.set(key, finding);
  }

  #fail({ file = '', line = 1, column = 1, reason }: RenderError): void {
    this.#add({ kind: 'changes', file, line, column, reason });
  }

  #attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      this.#fail(error);
      return undefined;
    }
  }

  run(): void {
    const compiler = this.#compiler;
    const wholes = compiler
      .names()
      .flatMap((name) => this.#attempt(() => compiler.whole(name)) ?? []);
    const found = survey(wholes.map(({ template }) => template));
    const calls = found.partials.flatMap(({ name, template }) => {
      const file = compiler.tryTemplate(name)?.file;
      return file === undefined ? [] : [[template.file, file] as const];
    });
    this.#findSinks(wholes, calls);

    const included = new Set(calls.map(([, file]) => file));
    for (const body of wholes) if (!included.has(body.template.file)) this.#visitPage(body);
    this.#followAll();
    // What nothing is seen to call, a helper may: it starts between tags.
    for (const body of wholes) if (!this.#reached.has(body.template.file)) this.#visitPage(body);
    for (const { offers } of this.#all())
      for (const { body } of offers)
        if (!this.#visited.has(body)) this.#visit(body, compiler.start);
    this.#followAll();
  }

  /** A page's scripts share their variables with those of its partials and its layout. */
  #findSinks(wholes: Body[], calls: (readonly [caller: string, partial: string])[]): void {
    const near = this.#nearSinks;
    for (const { template } of wholes) if (hasSink(template.source)) near.add(template.file);
    const layouts = wholes.filter(({ template }) => isLayout(template));
    for (const file of near)
      for (const [caller, partial] of calls) if (partial === file) near.add(caller);
    if (layouts.some(({ template }) => near.has(template.file)))
      for (const { template } of wholes) near.add(template.file);
    for (const file of near)
      for (const [caller, partial] of calls) if (caller === file) near.add(partial);
  }

  #all(): Generated[] {
    return [...this.#visited.values()].flatMap((places) =>
      [...places.values()].flatMap((one) => one ?? []),
    );
  }

  #visitPage(body: Body): void {
    const { start } = this.#compiler;
    const generated = this.#visit(body, start);
    if (generated && !isLayout(body.template)) this.#expectClosed(generated, start);
  }

  #expectClosed({ body, end, lastSite }: Generated, expected: Place): void {
    if (expected.accepts(end)) return;
    const reason = `This can end ${end.description}, which would be an error. Close the tags and quotes that it opens.`;
    this.#add({ kind: 'changes', file: body.template.file, ...lastSite, reason });
  }

  #visit(body: Body, place: Place): Generated | undefined {
    const places = this.#visited.get(body) ?? new Map<string, Generated | undefined>();
    if (places.has(place.key) || places.size >= MAX_PLACES) return places.get(place.key);
    const generated = this.#attempt(() => this.#compiler.generate(body, place));
    this.#visited.set(body, places.set(place.key, generated));
    this.#reached.add(body.template.file);
    if (generated) this.#handovers.add(generated);
    return generated;
  }

  /** A block that is met late may answer a look-up that was met early. */
  #followAll(): void {
    for (let count = -1, all = this.#all(); count !== all.length; all = this.#all()) {
      count = all.length;
      for (const from of all) for (const lookup of from.lookups) this.#follow(from, lookup);
    }
  }

  #follow({ body, lastSite }: Generated, lookup: Lookup): void {
    const compiler = this.#compiler;
    const { kind, name, place } = lookup;
    const isFile = kind === 'partial' && name !== undefined && compiler.tryTemplate(name);
    if (isFile) this.#visit(compiler.whole(name), place);
    // A block stands in for its partial only if that is missing.
    const blocks = isFile ? [] : this.#handovers.blocksFor(lookup, body.id.template);
    for (const block of blocks) {
      const generated = this.#visit(block, place);
      if (generated && kind === 'partialBlock') this.#expectClosed(generated, place.settled);
    }
    const isUnknown = kind === 'partial' && !isFile && (name === undefined || blocks.length === 0);
    if (!isUnknown || place.isText) return;
    const use = survey([body.template]).partials.find((one) => one.name === name);
    const site = use ? siteOf(use.node) : (dynamicPartialIn(body.program) ?? lastSite);
    if (isMarkedOk(body.template.source, site.line, 'escaping')) return;
    const reason = `This partial lands ${place.description}, and its file is not known. Include it by name, and name its folder with --views.`;
    this.#add({ kind: 'changes', file: body.template.file, ...site, reason });
  }
}

const isLayout = ({ source }: Template): boolean => /\{\{~?[{&]\s*body\s*~?\}/.test(source);

function dynamicPartialIn(program: hbs.AST.Program | undefined): Site | undefined {
  for (const node of program?.body ?? []) {
    const {
      name,
      program: inner,
      inverse,
    } = node as hbs.AST.BlockStatement & { name?: hbs.AST.Node };
    const site =
      name?.type === 'SubExpression'
        ? siteOf(node)
        : (dynamicPartialIn(inner) ?? dynamicPartialIn(inverse));
    if (site) return site;
  }
  return undefined;
}

/** What `escaping: 'contextual'` would change in templates that are now escaped for HTML, and what is unsafe now. */
export function checkEscaping(sources: Sources): Finding[] {
  const check = new EscapingCheck(sources);
  check.run();
  return [...check.findings.values()];
}
