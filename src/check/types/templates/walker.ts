// Runs a template on what its data may be, as `compiler/generate/` runs it on the data itself.
import { isComponentCall, partNames, useFacts } from '../../../compiler/analyze/components.js';
import {
  asPath,
  bareName,
  builtInName,
  type Call,
  isHelperCall,
  isLowered,
  literalName,
} from '../../../compiler/analyze/names.js';
import type { Template } from '../../../compiler/parse/template.js';
import type { Reader } from '../data/reader.js';
import {
  BOOLEAN,
  bag,
  bagOf,
  later,
  NOTHING,
  NUMBER,
  text,
  UNKNOWN,
  union,
  type Value,
} from '../data/value.js';
import { argumentsOf, type Components } from './components.js';
import { type Closure, contextOf, enter, type Frame, locate, startFrame } from './frame.js';
import type { Helpers } from './helpers.js';
import type { Paths, Use } from './paths.js';
import { ofKinds } from './signatures.js';

type Block = hbs.AST.BlockStatement;
type Partial = hbs.AST.PartialStatement | hbs.AST.PartialBlockStatement;

export interface Library {
  readonly helperNames: ReadonlySet<string>;
  readonly componentNames: ReadonlySet<string>;
  find(name: string): Template | undefined;
  /** The type that a template's `@data` comment names. */
  declared(template: Template): Value | undefined;
  /** Notes data that goes to a template whose name is not wholly known. */
  guess(name: Value, data: Value): void;
}

/** Partials that call each other can multiply; past this many in one template, their data is unknown. */
const MAX_PARTIALS = 2000;

export class Walker {
  /** The files of the templates that were given data. */
  readonly reached = new Set<string>();
  readonly #blinded = new Set<hbs.AST.Program>();
  #partials = 0;

  constructor(
    readonly reader: Reader,
    readonly library: Library,
    readonly paths: Paths,
    readonly helpers: Helpers,
    readonly components: Components,
  ) {}

  template(frame: Frame): void {
    if (frame.trail.length === 0) this.#partials = 0;
    if (frame.site) this.reached.add(frame.template.file);
    this.program(frame.template.program, frame);
  }

  program(program: hbs.AST.Program | undefined, outer: Frame, params: readonly Value[] = []): void {
    if (!program) return;
    const named = (program.blockParams ?? []).map(
      (name, index) => [name, params[index] ?? UNKNOWN] as const,
    );
    const frame = withInlines(
      program,
      named.length > 0 ? { ...outer, params: new Map([...outer.params, ...named]) } : outer,
    );
    for (const node of program.body) {
      if (node.type === 'MustacheStatement') this.call(node as Call, frame, 'printed');
      else if (node.type === 'BlockStatement') this.#block(node as Block, frame);
      else if (node.type.startsWith('Partial')) this.#partial(node as Partial, frame);
    }
  }

  value(node: hbs.AST.Expression | undefined, frame: Frame, use: Use = 'other'): Value {
    switch (node?.type) {
      case 'PathExpression':
        return this.paths.read(asPath(node), frame, use);
      case 'SubExpression':
        return this.call(node as Call, frame, use);
      case 'StringLiteral':
        return text(literalName(node) as string);
      case 'NumberLiteral':
        return NUMBER;
      case 'BooleanLiteral':
        return BOOLEAN;
      default:
        return NOTHING;
    }
  }

  hash({ hash }: Call | Partial, frame: Frame): [string, Value][] {
    return (hash?.pairs ?? []).map(({ key, value }) => [key, this.value(value, frame)]);
  }

  #declared({ params }: Frame) {
    return { helpers: this.library.helperNames, params };
  }

  call(call: Call, frame: Frame, use: Use): Value {
    const declared = this.#declared(frame);
    const path = asPath(call.path);
    if (!isHelperCall(call, declared)) return this.paths.read(path, frame, use);
    if (isComponentCall(call, declared)) return this.#component(call, frame);
    const builtIn = builtInName(call, declared);
    const argumentUse = builtIn === 'render' ? 'rendered' : builtIn === 'or' ? use : 'other';
    const args = call.params.map((node) => this.value(node, frame, argumentUse));
    this.hash(call, frame);
    const [first = [], second = []] = args;
    if (builtIn === 'lookup') return this.#lookup(call, first, second, frame);
    if (builtIn === 'render' && call.params[0]) {
      const child = ofKinds(this.reader, 'a child', 'object', 'list', 'boolean');
      this.helpers.expect(child, 'The argument of "render"', call.params[0], first, frame);
    }
    if (builtIn) return this.helpers.builtIn(builtIn, call, args, frame);
    const name = bareName(path, declared);
    if (name) return this.helpers.own(name, call, args, frame);
    return this.reader.result(this.paths.read(path, frame, 'other'), args);
  }

  #component(call: Call, frame: Frame): Value {
    const { reader, library } = this;
    const hash = this.hash(call, frame);
    const parts = partNames(call, this.#declared(frame));
    const own = argumentsOf(hash, parts);
    const withData = isLowered(call) ? [reader.merged([contextOf(frame), own])] : own;
    // Beside `g-with`, the context is that directive's value.
    const args = useFacts(call).spread ? withData : own;
    const render = (name: Value, data: Value, isDirect = false): void => {
      const names = reader.texts(name);
      if (!names) library.guess(name, data);
      for (const template of (names ?? []).flatMap((one) => library.find(one) ?? [])) {
        const site = frame.site && locate(frame, call);
        const declared = library.declared(template);
        this.#descend(
          template.program,
          declared ? withDeclared(reader, declared, data) : data,
          frame,
          (context, trail) =>
            this.template({
              ...startFrame(template, context, site),
              isGuess: frame.isGuess,
              call: isDirect ? { given: data, hidden: contextOf(frame) } : undefined,
              trail,
            }),
        );
      }
    };
    for (const shape of reader.made(this.value(call.params[0], frame))) {
      const [name = ''] = reader.texts([shape]) ?? [];
      if (!library.componentNames.has(name)) render([shape], withData, true);
      else {
        this.components.check(name, call, hash, parts, frame);
        for (const made of this.components.made(name, args)) render(made.name, made.data);
      }
    }
    return UNKNOWN;
  }

  #lookup(call: Call, holder: Value, key: Value, frame: Frame): Value {
    const { reader } = this;
    const [, node] = call.params;
    if (reader.kinds(holder).includes('list')) return reader.values(holder);
    if (node?.type === 'StringLiteral')
      return this.paths.read(
        asPath(node),
        { ...frame, contexts: [holder], params: new Map() },
        'other',
      );
    const keys = reader.texts(key);
    return keys
      ? union(keys.map((one) => reader.field(holder, one).value))
      : union([reader.values(holder), UNKNOWN]);
  }

  /** A function in the data stands for its result. */
  #subject(node: hbs.AST.Expression | undefined, frame: Frame, use?: Use): Value {
    const value = this.value(node, frame, use);
    return this.reader.kinds(value).includes('function') ? this.reader.resolved(value, []) : value;
  }

  #block(block: Block, frame: Frame): void {
    const declared = this.#declared(frame);
    const name = builtInName(block, declared);
    const [first] = block.params;
    if (name === 'each') {
      const subject = this.#subject(first, frame);
      const loop = ofKinds(this.reader, 'a list or an object', 'list', 'object');
      if (first && !isLowered(block) && !this.reader.kinds(subject).includes('boolean'))
        this.helpers.expect(loop, 'The argument of "each"', first, subject, frame);
      const item = [...(isLowered(block) ? this.#repeated(subject) : this.reader.values(subject))];
      this.program(block.program, enter(frame, item), [item]);
    } else if (name === 'with') {
      const given = this.#subject(first, frame);
      // `g-with` keeps the context where it finds nothing.
      const mayKeep =
        isLowered(block) && this.reader.kinds(given).some((kind) => kind === 'nothing');
      const subject = mayKeep ? union([given, contextOf(frame)]) : given;
      this.program(block.program, enter(frame, subject), [subject]);
    } else if (!isHelperCall(block, declared)) {
      this.#section(block, frame);
    } else {
      this.call(block, frame, 'other');
      const isBuiltIn =
        /^(?:if|unless|render|slot|fill|part|g-[a-z]+)$/.test(name ?? '') ||
        isComponentCall(block, declared);
      if (!isBuiltIn && !this.helpers.keepsContext(asPath(block.path).original)) {
        const inside = { ...frame, contexts: [UNKNOWN], isOpenAbove: true, isInHelper: true };
        this.program(block.program, inside);
        this.program(block.inverse, inside);
        return;
      }
      this.program(block.program, frame);
    }
    this.program(block.inverse, frame);
  }

  /** An attribute template repeats over a map's pairs, and once over anything else. */
  #repeated(subject: Value): Value {
    const { reader } = this;
    const kinds = reader.kinds(subject).filter((kind) => kind !== 'nothing');
    const pairs = bagOf({ Key: UNKNOWN, Value: later(() => reader.values(subject)) });
    if (kinds.join() !== 'list')
      return union([subject, pairs, kinds.includes('list') ? reader.values(subject) : []]);
    return reader.field(subject, 'size').has && !reader.field(subject, '0').has
      ? pairs
      : reader.values(subject);
  }

  /** `{{#name}}` loops over a list, keeps the context for `true`, and enters anything else. */
  #section(block: Block, frame: Frame): void {
    const { reader } = this;
    const subject = this.#subject(asPath(block.path), frame);
    const kinds = reader.kinds(subject).filter((kind) => kind !== 'nothing');
    if (kinds.join() === 'boolean') this.program(block.program, frame);
    else if (kinds.some((kind) => /^(?:unknown|boolean)$/.test(kind)))
      this.program(block.program, { ...frame, contexts: [UNKNOWN], isOpenAbove: true });
    else {
      const inner = union([subject, kinds.includes('list') ? reader.values(subject) : []]);
      this.program(
        block.program,
        enter(frame, kinds.join() === 'list' ? reader.values(subject) : inner),
      );
    }
  }

  #partial(node: Partial, frame: Frame): void {
    const [given] = node.params;
    const base = given ? this.value(given, frame) : contextOf(frame);
    const context = node.hash ? [this.reader.merged([base, [bag(this.hash(node, frame))]])] : base;
    const block = 'program' in node ? { program: node.program, frame } : undefined;
    const caller = node.hash ? { ...frame, call: { given: context, hidden: [] } } : frame;
    const inner = block ? { ...withInlines(block.program, caller), partialBlock: block } : caller;
    const name =
      node.name.type === 'SubExpression'
        ? this.value(node.name, frame)
        : text(asPath(node.name).original);
    const names = this.reader.texts(name);
    if (!names) this.library.guess(name, context);
    for (const one of names ?? []) {
      const closure = one === '@partial-block' ? frame.partialBlock : inner.inlines.get(one);
      const template = closure ? undefined : this.library.find(one);
      if (closure) this.#closure(closure, context, inner, one === '@partial-block');
      else if (template) this.include(template, context, inner);
      else if (block) this.#closure(block, context, inner, true);
    }
    if (!names && block) this.#closure(block, UNKNOWN, inner, true);
  }

  include(template: Template, given: Value, caller: Frame): void {
    const declared = this.library.declared(template);
    this.#descend(
      template.program,
      declared ? withDeclared(this.reader, declared, given) : given,
      caller,
      (context, trail) =>
        this.template({
          ...caller,
          template,
          contexts: [context],
          isOpenAbove: true,
          params: new Map(),
          trail,
        }),
    );
  }

  #closure({ program, frame }: Closure, given: Value, caller: Frame, isBlock: boolean): void {
    this.#descend(program, given, caller, (context, trail) => {
      const { root, inlines, isInHelper, call } = caller;
      const partialBlock = isBlock ? frame.partialBlock : caller.partialBlock;
      // Which contexts lie above depends on where it was declared and on how it is called.
      const above =
        context === contextOf(frame) && isBlock
          ? frame
          : { contexts: [context], isOpenAbove: true };
      const { contexts, isOpenAbove } = above;
      this.program(program, {
        ...frame,
        contexts,
        isOpenAbove,
        root,
        inlines,
        isInHelper,
        call,
        partialBlock,
        trail,
      });
    });
  }

  /** A partial that calls itself is followed twice, which is enough to meet a recursive type again. */
  #descend(
    program: hbs.AST.Program,
    context: Value,
    caller: Frame,
    run: (context: Value, trail: hbs.AST.Program[]) => void,
  ): void {
    const trail = [...caller.trail, program];
    if (trail.filter((one) => one === program).length > 3) return;
    if (++this.#partials <= MAX_PARTIALS) run(context, trail);
    else if (!this.#blinded.has(program)) {
      this.#blinded.add(program);
      run(UNKNOWN, trail);
    }
  }
}

/** A declared type decides what is missing, but the code may add to it, such as children. */
export function withDeclared(reader: Reader, declared: Value, given: Value): Value {
  return union([declared, hintOf(reader, given)]);
}

/** Vouches for the keys that a value has, and says nothing of any other. */
export function hintOf(reader: Reader, value: Value): Value {
  const field = (key: string) => {
    const found = reader.field(value, key);
    return found.has ? { value: found.value, has: true } : { value: [] };
  };
  return [{ kind: 'bag', field, keys: () => [], values: () => [], isAddition: true }];
}

function withInlines(program: hbs.AST.Program, outer: Frame): Frame {
  const blocks = program.body.filter(({ type }) => type === 'DecoratorBlock') as Block[];
  if (blocks.length === 0) return outer;
  const inlines = new Map(outer.inlines);
  const frame = { ...outer, inlines };
  for (const block of blocks)
    inlines.set(literalName(block.params[0]) ?? '', { program: block.program, frame });
  return frame;
}
