import { kindOf, RenderError } from '../../errors.js';
import type { Token } from '../../html/escape/token.js';
import { hasHtml, Markup } from '../../html/markup.js';
import { merged } from '../../runtime/copy.js';
import { expectEnd } from '../../runtime/ends.js';
import { variablesOf } from '../../runtime/frames.js';
import type { Frame } from '../../runtime/loop.js';
import { FLATTEN_AT, flatten } from '../../runtime/output.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type {
  Block,
  CompiledBody,
  ComponentCall,
  Host,
  Library,
  Variables,
} from '../../runtime/types.js';
import { isStamp, STAMP, type Stamp } from '../../support/stamp.js';
import { pathOf } from '../state/faults.js';
import { CALLED, type Fill, NO_CHILDREN, type Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { SlotView } from '../state/slots.js';
import type { Locals } from '../types.js';
import { isSkipped } from '../validate.js';
import { assetUrl } from './collect.js';
import { argumentOf, callComponent } from './components.js';
import { indexBelow, searchForOwner } from './owners.js';
import { PartData } from './parts.js';
import { printValue } from './print-value.js';
import { variablesFor } from './variables.js';

type Print = (render: Render, node: Node, place: PlaceSummary) => string;

/** A fill holds as much memory as this many nodes. */
const FILL_COST = 2;

/** One run of a node's template, as that template sees it. */
export class NodeHost implements Host {
  readonly library: Library;
  #variables: Variables | undefined = undefined;

  constructor(
    readonly render: Render,
    readonly node: Node,
    readonly print: Print,
    public slotView: SlotView | undefined,
    /** What is printed, if it is not the node itself. */
    readonly stamp: Stamp | undefined = undefined,
    /** A block reads what its caller does, but adds to the page as the part that it has become. */
    readonly block: { caller: NodeHost; part: Node } | undefined = undefined,
  ) {
    this.library = render.library;
  }

  /** The node that takes its fills and its components. */
  get holder(): Node {
    return this.block?.part ?? this.node;
  }

  get token(): Token {
    return this.render.token;
  }

  get locals(): Locals {
    return this.node.scope.locals;
  }

  variables(): Variables {
    this.#variables ??= variablesFor(this.render, this.node, this.stamp);
    return this.#variables;
  }

  use(body: CompiledBody): CompiledBody {
    this.node.scope.recording?.useTemplates(body.templates);
    return body;
  }

  frameFor(context: unknown, frame: Frame): Frame {
    const id = this.render.hasIds ? ownerOf(this, context)?.id : undefined;
    return id === undefined ? frame : merged(variablesOf(frame, this), { id });
  }

  pathOf(context: unknown, orOwn: boolean): string | undefined {
    const owner = Array.isArray(context) ? undefined : ownerOf(this, context);
    const node = owner ?? (orOwn ? this.node : undefined);
    return node && pathOf(node);
  }

  renderChild(value: unknown, place: PlaceSummary, name?: string): string | undefined {
    if (value === undefined || value === null || value === false) return undefined;
    if (value === this.stamp?._Array) return renderStamps(this, value as unknown[], place);
    const { render, node } = this;
    const holder = render.openLayout?.node === node ? render.openLayout.reads : node;
    if (value === holder.list) return renderList(this, value as unknown[], holder.children, place);
    const isNamed = name !== undefined && !holder.isIndexed;
    const child = isNamed ? namedChild(holder, name, value) : render.owners?.get(value);
    if (child !== undefined && child !== node) return this.print(render, child, place);
    if (Array.isArray(value)) return renderList(this, value, NO_CHILDREN, place);
    if (isStamp(value)) return this.renderStamp(value, value[STAMP].template, place);
    if (value instanceof Markup) return printValue(render, value, place);

    indexBelow(render, holder);
    const found = render.owners?.get(value) ?? searchForOwner(render, holder, value);
    if (found === undefined || found === node) throw notAChild(value, value === node.data);
    return this.print(render, found, place);
  }

  renderStamp(stamp: Stamp, template: string, place: PlaceSummary): string {
    const body = this.use(this.library.compiled(template, place));
    if (body.end !== place.descriptions) expectEnd(body, place.settled.descriptions);
    const host = new NodeHost(this.render, this.node, this.print, this.slotView, stamp, this.block);
    return body.run(stamp, undefined, host, undefined, 0);
  }

  component(
    name: string,
    call: ComponentCall,
    args: Record<string, unknown>,
    blocks: Block[] | undefined,
    context?: unknown,
    spread?: unknown,
  ): string {
    return callComponent(this, this.print, name, call, args, blocks, context, spread);
  }

  hasOutlet(name: string): boolean {
    const { node } = this;
    if (node.index !== CALLED || (name === 'content' && node.list !== undefined)) return true;
    return node.children.some((one) => one.name === name) || !isSkipped(argumentOf(node, name));
  }

  outlet(name: string, place: PlaceSummary): string | undefined {
    const { render, node } = this;
    const isDefault = name === 'content';
    const layout = render.openLayout;
    if (isDefault && layout?.node === node) return place.isText ? `${layout.variables.body}` : '';
    const child = node.children.find((one) => one.name === name);
    if (child) return this.print(render, child, place);
    const given = argumentOf(node, name);
    if (!isSkipped(given)) {
      const isValue = typeof given !== 'object' || hasHtml(given);
      return isValue ? printValue(render, given, place) : this.renderChild(given, place);
    }
    if (isDefault) return this.renderChild(node.list, place);
    return node.index === CALLED ? undefined : this.slot(name, place);
  }

  overrides(names: readonly string[], areAmong: boolean, place: PlaceSummary): string | undefined {
    let html: string | undefined;
    for (const { name = '', data } of this.node.children)
      if (name[0] === '=' && names.includes(name) === areAmong && data instanceof PartData)
        html = (html ?? '') + data.print(place, this.holder, true);
    return html;
  }

  runBlock(
    { closure, context, frame, mayFill }: Block,
    place: PlaceSummary,
    part: Node,
    mayEndAnywhere?: boolean,
  ): string {
    const id = closure.body;
    const isStart = place === this.library.start;
    const body = this.use((isStart && id.atStart) || this.library.compiledBlock(id, place));
    if (isStart) id.atStart = body;
    if (!mayEndAnywhere) expectEnd(body, place.settled.descriptions);
    if (body.findsByData) indexBelow(this.render, this.node);
    const { render, node, print, stamp } = this;
    const host = mayFill
      ? new NodeHost(render, node, print, undefined, stamp, { caller: this, part })
      : this;
    return body.run(context, frame, host, closure.inlines, 0, closure);
  }

  fill(name: string, run: Fill['run'], mayFill: boolean): void {
    const fill = this.render.useSlots().send(this.holder, name, run, mayFill);
    // Deep ones cost more, so that fills which multiply without end are stopped early.
    this.render.spend(FILL_COST * (1 + (fill?.depth ?? 0)));
  }

  slot(name: string, place: PlaceSummary): string | undefined {
    const slots = this.render.useSlots();
    let view = this.render.openLayout?.slotView ?? slots.viewInside(this.holder);
    if (view === undefined && this.block) return this.block.caller.slot(name, place);
    if (view === undefined) {
      this.slotView ??= new SlotView([this.node]);
      view = this.slotView;
    }
    return slots.print(view, name, place);
  }

  written(html: string): string {
    return --this.render.runsLeft < 0 || html.length > FLATTEN_AT
      ? checked(this.render, html)
      : html;
  }

  assetUrl(name: string): string {
    const url = assetUrl(this.render.catalog, this.node, name);
    this.node.scope.recording?.assets.set(name, url);
    return url;
  }

  log(level: 'debug' | 'info' | 'warn' | 'error', values: unknown[]): void {
    this.render.settings.logger[level]?.(...values);
  }
}

const ownerOf = ({ render, node }: NodeHost, data: unknown): Node | undefined =>
  data === node.data ? node : render.owners?.get(data);

function namedChild({ children }: Node, name: string, data: unknown): Node | undefined {
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as Node;
    if (child.data === data && child.name === name) return child;
  }
  return undefined;
}

/** A stamp's own list, which is short. */
function renderStamps(host: NodeHost, values: unknown[], start: PlaceSummary): string | undefined {
  let out = '';
  for (let index = 0; index < values.length; index++) {
    const place = index === 0 ? start : start.settled;
    const stamp = values[index] as Stamp;
    const kind = stamp[STAMP];
    out += kind ? host.renderStamp(stamp, kind.template, place) : host.renderChild(stamp, place);
  }
  return values.length > 0 ? out : undefined;
}

/** `expected` are the nodes whose data the values should be, which spares a look-up for each. */
function renderList(
  host: NodeHost,
  values: unknown[],
  expected: readonly Node[],
  start: PlaceSummary,
): string | undefined {
  let place: PlaceSummary | undefined;
  let done = '';
  let out = '';
  for (let index = 0; index < values.length; index++) {
    const child = index < expected.length ? expected[index] : undefined;
    const html =
      child !== undefined && child.data === values[index]
        ? host.print(host.render, child, place ?? start)
        : host.renderChild(values[index], place ?? start);
    if (html === undefined) continue;
    place ??= start.settled;
    out += html;
    if (out.length > FLATTEN_AT) {
      done = host.written(done + flatten(out));
      out = '';
    }
  }
  return place && done + out;
}

function checked(render: Render, html: string): string {
  const { maxOutput } = render.settings;
  if (render.runsLeft < 0) throw render.tooLarge('runs too many templates and blocks', 'maxNodes');
  if (html.length > maxOutput)
    throw render.tooLarge(`is longer than ${maxOutput} characters`, 'maxOutput');
  // Recursion has no loop to make its output flat, and the pieces would fill the memory before the limit.
  return render.isLarge ? flatten(html) : html;
}

function notAChild(value: unknown, isItself: boolean): RenderError {
  return new RenderError(
    'NOT_A_CHILD',
    isItself
      ? 'A renderable cannot render itself. Pass `render` one of its children.'
      : `\`render\` was given ${kindOf(value)} that is not a child's data. List the renderable in ` +
          '`children`, or print plain data with a partial: {{> name value}}.',
  );
}
