import { kindOf, RenderError, suggest } from '../../errors.js';
import { missingComponent } from '../../runtime/calls.js';
import { extend } from '../../runtime/copy.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { Block, ComponentCall } from '../../runtime/types.js';
import { ignore } from '../../support/promises.js';
import { needsToBeChild } from '../state/faults.js';
import { CALLED, type Node } from '../state/node.js';
import { templateWith } from '../state/plain-value.js';
import type { Render } from '../state/render.js';
import { isSkipped } from '../validate.js';
import { type Caller, namePartsIn, type Part, PartData, partsOf } from './parts.js';
import { checkDescent, read } from './read.js';

type Args = Record<string, unknown>;

const NO_PARTS: Part[] = [];

/** A template whose data is its caller's arguments. */
class WithArguments {
  constructor(
    readonly template: string,
    readonly data: Args,
  ) {}
}

/** An argument that a template was called with. */
export const argumentOf = ({ source }: Node, name: string): unknown =>
  source instanceof WithArguments && Object.hasOwn(source.data, name)
    ? source.data[name]
    : undefined;

/** A part that was not printed is a slip if the function neither names it nor asks for it. */
function expectTaken(render: Render, name: string, make: Make, args: Args, part: string): void {
  if (!(part in args) || `${make}`.split(/[^\w$]+/).includes(part)) return;
  const asked = new Set<string>();
  const get = (_: Args, key: string): unknown => asked.add(String(key)) && args[key];
  render.unread.add(make(new Proxy(args, { get })));
  if (asked.has(part)) return;
  const fix = suggest(part, asked, "Remove it, or name it among the function's arguments.");
  throw new RenderError('INVALID_NAME', `The component "${name}" takes no "${part}". ${fix}`);
}

type Make = (args: Args) => unknown;

function functionNode({ render, holder }: Caller, name: string, source: unknown): Node {
  const node = read(source, holder.scope, holder, CALLED);
  if (node === undefined) {
    render.unread.add(source);
    const reason = `The component "${name}" must give a Renderable, not ${kindOf(source)}.`;
    const fix = source instanceof Promise ? ' Templates do not wait: declare it as a child.' : '';
    throw new RenderError(fix ? 'PROMISE_IN_TEMPLATE' : 'INVALID_RENDERABLE', reason + fix);
  }
  const pending = render.settings.compose(render, node);
  if (pending === undefined) return node;
  pending.catch(ignore);
  throw needsToBeChild(node, 'PROMISE_IN_TEMPLATE', 'wait for a loader');
}

function templateNode(
  { render, holder }: Caller,
  name: string,
  call: ComponentCall,
  args: Args,
  parts: Part[],
  context: unknown,
): Node {
  const { library } = render;
  if (!library.has(name) && !call.fault)
    throw missingComponent(name, library.components.keys(), library.names());
  if (call.fault) throw new RenderError('INVALID_NAME', call.fault);
  const used = call.variant === undefined ? undefined : library.template(name);
  // An attribute template finds its parts among its children, so they need hide none of the data.
  const isApart = used?.isAttributes;
  const data = isApart ? context : used ? withCallersData(context, args) : args;
  const source = used
    ? templateWith(isApart ? used.name + call.variant : name, data)
    : new WithArguments(name, args);
  const node = read(source, holder.scope, holder, CALLED) as Node;
  node.data = source.data ?? {};
  if (parts.length === 0) return node;
  node.children = parts.map((part, index) => {
    const child = read(part, node.scope, node, index) as Node;
    child.data = part.data;
    if (!isApart && part.name[0] !== '=') (data as Args)[part.name] = part.data;
    return child;
  });
  return node;
}

/** Without the caller's own parts and `content`, which would pass for this call's. */
function withCallersData(context: unknown, args: Args): Args {
  const data = extend(typeof context === 'object' ? context : undefined, args);
  for (const key of Object.keys(data))
    if (key === 'content' || data[key] instanceof PartData) data[key] = args[key];
  return data;
}

/** Drops the attributes that a list from the data leaves out. */
function onlyListed(args: Args, parts: Part[]): Args {
  const isListed = (key: string): boolean =>
    parts.some(({ name }) => name === `=${key.toLowerCase()}`);
  return Object.fromEntries(Object.entries(args).filter(([key]) => isListed(key)));
}

/** Composes a component below its caller, where the walks that gather assets and fills find it, and prints it. */
export function callComponent(
  caller: Caller,
  print: (render: Render, node: Node, place: PlaceSummary) => string,
  name: string,
  call: ComponentCall,
  given: Args,
  blocks: Block[] | undefined,
  context: unknown,
  spread: unknown,
): string {
  const { render, holder } = caller;
  const parts = blocks ? partsOf(caller, blocks) : NO_PARTS;
  render.spend(1 + parts.length);
  render.calls++;
  checkDescent(render, holder);

  const make = render.library.components.get(name) as Make | undefined;
  let args = call.hasOpenList ? onlyListed(given, parts) : given;
  let node: Node;
  if (make) {
    if (typeof spread === 'object' && spread !== null) args = extend(spread, args);
    namePartsIn(args);
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index] as Part;
      if (part.name === 'content') args.content = part;
      else if (part.name[0] !== '=') args[part.name] = part;
    }
    const source = make(args);
    if (isSkipped(source)) return '';
    node = functionNode(caller, name, source);
  } else {
    node = templateNode(caller, name, call, args, parts, context);
  }

  holder.calls ??= [];
  // A fill may run many times, but sends what is in it once.
  const isRepeat = render.slots?.noteCall(holder);
  holder.calls.push(isRepeat ? { ...node, role: { kind: 'placeholder' }, children: [node] } : node);
  const html = print(render, node, call.place);
  for (let index = 0; make && index < parts.length; index++) {
    const part = parts[index] as Part;
    if (!part.data.isPrinted && !(call.maySample && part.name === 'content'))
      expectTaken(render, name, make, args, part.name);
  }
  return html;
}
