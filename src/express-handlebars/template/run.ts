// Runs templates and partials. Ours and Handlebars' can call each other, in Handlebars' way.
import { RenderError, suggest } from '../../errors.js';
import * as api from '../../runtime/api.js';
import { expectEnd } from '../../runtime/ends.js';
import type { TagSite } from '../../runtime/failure.js';
import { createFrame } from '../../runtime/frames.js';
import type { Runtime } from '../../runtime/library.js';
import type { Frame } from '../../runtime/loop.js';
import { BlockClosure, PARTIAL_BLOCK, type PartialCall } from '../../runtime/partials.js';
import type { CompiledBody, Host, Inlines } from '../../runtime/types.js';
import { PlainHost } from './host.js';
import { Linker } from './link.js';
import * as semantics from './semantics.js';
import { type Parsed, Source } from './source.js';
import type { Bag, CallOptions, Environment, TemplateFunction } from './types.js';

const { dataOf } = semantics;

/** An inline partial, or the block that a partial was called with. */
abstract class Block extends BlockClosure {
  abstract readonly owner: Parsed;
  isPartialBlock = false;
}

/** What our functions run, so that a partial can be compiled for the place where it lands. */
export const behind = new WeakMap<object, Source | Block>();

/** The partials that were registered as text. Each environment keeps the latest of a name. */
const registered = new WeakMap<Environment, Map<string, Source>>();

function sourceOf(name: string, text: string, environment: Environment): Source {
  const known = registered.get(environment) ?? new Map<string, Source>();
  let source = known.get(name);
  if (source?.text !== text) {
    source = new Source(text, environment);
    source.file = name;
    registered.set(environment, known.set(name, source));
  }
  return source;
}

/** Our template or block, Handlebars' function, or whatever else was given as a partial. */
function unwrap(name: string, partial: unknown, host: PlainHost): unknown {
  const { environment } = host;
  if (typeof partial === 'string') return sourceOf(name, partial, environment).prepared;
  const ours = typeof partial === 'function' ? behind.get(partial) : undefined;
  if (ours instanceof Block) return isAlike(ours.owner.source, host) ? ours : partial;
  return ours && isAlike(ours, host) ? ours.prepared : partial;
}

/** Another instance's template keeps that instance's options. */
function isAlike({ environment: theirs }: Source, { environment: ours }: PlainHost): boolean {
  return (
    theirs.escaping === ours.escaping &&
    !theirs.compilerOptions.strict === !ours.compilerOptions.strict &&
    !theirs.compilerOptions.preventIndent === !ours.compilerOptions.preventIndent
  );
}

const isParsed = (value: unknown): value is Parsed =>
  (value as Parsed | undefined)?.source instanceof Source;

const linker = new Linker({
  partial(name, host) {
    const found = unwrap(name, host.partial(name), host);
    return isParsed(found) ? found : undefined;
  },
  runtimeFor: (template) =>
    ({
      ...api,
      ...semantics,
      callPartial,
      withPartialBlock,
      BlockClosure: class extends Block {
        readonly owner = template;
      },
      // What a helper throws stays as it is, for the app's error handlers.
      failure: (thrown: unknown, _: unknown, [line, column]: TagSite) =>
        thrown instanceof RenderError ? template.source.locate(thrown, { line, column }) : thrown,
    }) as unknown as Runtime,
});

const run = (
  body: CompiledBody,
  context: unknown,
  frame: Frame,
  host: PlainHost,
  inlines?: Inlines,
  block?: Block,
): string => body.run(context, frame, host as unknown as Host, inlines, 0, block);

function checked(body: CompiledBody, end: readonly string[], { source }: Parsed): CompiledBody {
  try {
    expectEnd(body, end);
    return body;
  } catch (error) {
    throw source.relocate(error);
  }
}

export function runTemplate(source: Source, context: unknown, options: CallOptions = {}): string {
  const template = source.prepared;
  if (typeof template === 'function') return template(context, options);
  const host = new PlainHost(source.environment, options, context);
  const body = linker.compiled(template, 0, host.start, host);
  // Only the last of a page may end anywhere, since nothing was escaped to follow it.
  const isFollowed = options.partial || (options.data?.exphbs as Bag | undefined)?.layout;
  if (isFollowed) checked(body, host.start.descriptions, template);
  return run(body, context, host.data, host);
}

function runBlock(
  block: Block,
  call: Omit<PartialCall, 'hasBlock'>,
  context: unknown,
  frame: Frame,
  host: PlainHost,
): string {
  const body = linker.compiled(block.owner, block.body.block, call.start, host);
  const data = block.isPartialBlock
    ? Object.assign(createFrame(dataOf(frame, host)), { 'partial-block': block.enclosing })
    : frame;
  return run(checked(body, call.end, block.owner), context, data, host, block.inlines, block);
}

function asFunction(block: Block, frame: Frame, host: PlainHost): TemplateFunction {
  const call = { start: host.start, end: host.start.descriptions };
  const fn: TemplateFunction = (context, options) => {
    // Called with no data, a partial block has no `@variables`, as in Handlebars.
    const data = options?.data ?? (block.isPartialBlock ? {} : frame);
    return runBlock(block, call, context, data, host);
  };
  behind.set(fn, block);
  return fn;
}

function withPartialBlock(frame: Frame, host: PlainHost, block: Block): Frame {
  const data = createFrame(dataOf(frame, host));
  block.enclosing = data['partial-block'];
  block.isPartialBlock = true;
  data['partial-block'] = asFunction(block, data, host);
  return data;
}

function runForeign(
  partial: TemplateFunction,
  name: string,
  context: unknown,
  frame: Frame,
  host: PlainHost,
  inlines: Inlines,
): string {
  if (host.environment.escaping === 'contextual') {
    host.environment.warnOnce(
      `The partial "${name}" was compiled elsewhere, so its values are not escaped by context. ` +
        'Register its text instead, or put it in `partialsDir`.',
    );
  }
  const partials = host.all('partials');
  for (const [key, block] of inlines ?? []) partials[key] = asFunction(block as Block, frame, host);
  const { helpers, decorators, hooks, protoAccessControl } = host.container;
  const data = dataOf(frame, host);
  const options = { name, data, helpers, partials, decorators, hooks, protoAccessControl };
  const html: unknown = partial(context, { ...options, partial: true });
  if (html !== undefined && html !== null) return semantics.toRaw(html);
  throw new RenderError('TEMPLATE_FAILED', `The partial "${name}" returned nothing.`);
}

function callPartial(
  call: PartialCall,
  target: unknown,
  context: unknown,
  frame: Frame,
  host: PlainHost,
  inlines: Inlines,
): string {
  const known = call.start === host.start ? host.partialsAtStart.get(target) : undefined;
  if (known?.end === call.end && inlines === undefined) return run(known, context, frame, host);
  return findAndRun(call, target, context, frame, host, inlines);
}

/** Only a function counts, since a request's data can set `@variables`, and text would be compiled. */
function partialBlockFor(
  call: PartialCall,
  target: unknown,
  frame: Frame,
  host: PlainHost,
): unknown {
  if (!call.hasBlock && target !== PARTIAL_BLOCK) return undefined;
  const block = dataOf(frame, host)['partial-block'];
  if (typeof block !== 'function') return undefined;
  // With a block of its own, `@partial-block` still means the one from outside.
  const outer = call.hasBlock && target === PARTIAL_BLOCK && (behind.get(block) as Block).enclosing;
  return typeof outer === 'function' ? outer : block;
}

function findAndRun(
  call: PartialCall,
  target: unknown,
  context: unknown,
  frame: Frame,
  host: PlainHost,
  inlines: Inlines,
): string {
  const isFunction = typeof target === 'function';
  const name =
    target === PARTIAL_BLOCK ? '@partial-block' : String(isFunction ? target.name : target);
  const inline = isFunction ? undefined : inlines?.get(name);
  if (inline) return runBlock(inline as Block, call, context, frame, host);

  const named = isFunction ? target : host.partial(name);
  const given = named === undefined ? partialBlockFor(call, target, frame, host) : named;
  const partial = unwrap(name, given, host);
  if (partial instanceof Block) return runBlock(partial, call, context, frame, host);
  if (typeof partial === 'function')
    return runForeign(partial as TemplateFunction, name, context, frame, host, inlines);
  if (!isParsed(partial)) {
    const fix = suggest(name, Object.keys(host.all('partials')), 'Add it to `partialsDir`.');
    throw new RenderError('TEMPLATE_NOT_FOUND', `There is no partial "${name}". ${fix}`);
  }
  const isUsual = call.start === host.start && named !== undefined;
  const body =
    (isUsual && host.partialsAtStart.get(target)) || linker.compiled(partial, 0, call.start, host);
  if (isUsual) host.partialsAtStart.set(target, body);
  return run(checked(body, call.end, partial), context, frame, host, inlines);
}
