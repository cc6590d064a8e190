import { kindOf, RenderError } from '../../errors.js';
import type { Token } from '../../html/escape/token.js';
import { merged } from '../../runtime/copy.js';
import { variablesOf } from '../../runtime/frames.js';
import type { Frame } from '../../runtime/loop.js';
import { FLATTEN_AT, flatten } from '../../runtime/output.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { CompiledBody, Host, Library, Variables } from '../../runtime/types.js';
import { pathOf } from '../state/faults.js';
import type { Fill, Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { SlotView } from '../state/slots.js';
import type { Locals } from '../types.js';
import { assetUrl } from './collect.js';
import { variablesFor } from './variables.js';

type Print = (render: Render, node: Node, place: PlaceSummary) => string;

/** Among this few children, looking at each is faster than a look-up. */
const FEW = 8;
/** A fill holds as much memory as this many nodes. */
const FILL_COST = 4;

/** One run of a node's template, as that template sees it. */
export class NodeHost implements Host {
  readonly library: Library;
  #variables: Variables | undefined = undefined;
  /** The child that a loop is likely to print next. */
  #next = 0;

  constructor(
    readonly render: Render,
    readonly node: Node,
    readonly print: Print,
    public slotView: SlotView | undefined,
  ) {
    this.library = render.library;
  }

  get token(): Token {
    return this.render.token;
  }

  get locals(): Locals {
    return this.node.scope.locals;
  }

  variables(): Variables {
    this.#variables ??= variablesFor(this.render, this.node);
    return this.#variables;
  }

  use(body: CompiledBody): CompiledBody {
    this.node.scope.recording?.useTemplates(body.templates);
    return body;
  }

  frameFor(context: unknown, frame: Frame): Frame {
    const owner = this.render.identified?.get(context);
    return owner === undefined ? frame : merged(variablesOf(frame, this), { id: owner.id });
  }

  pathOf(context: unknown, orOwn: boolean): string | undefined {
    const owner = Array.isArray(context) ? undefined : this.render.ownerOf(context);
    const node = owner ?? (orOwn ? this.node : undefined);
    return node && pathOf(node);
  }

  renderChild(value: unknown, place: PlaceSummary): string | undefined {
    if (value === undefined || value === null || value === false) return undefined;
    const { node, render } = this;
    if (value === node.list) return this.#renderList(node.list as unknown[], place);
    const child = this.#ownChild(value) ?? render.ownerOf(value);
    if (child !== undefined && child !== this.node) return this.print(this.render, child, place);
    if (!Array.isArray(value)) throw notAChild(value, child !== undefined);
    return this.#renderList(value, place);
  }

  #ownChild(value: unknown): Node | undefined {
    const { children } = this.node;
    const end = Math.min(children.length, this.#next + FEW);
    for (let index = children.length > FEW ? this.#next : 0; index < end; index++) {
      const child = children[index] as Node;
      if (child.data !== value) continue;
      this.#next = index + 1;
      return child;
    }
    return undefined;
  }

  #renderList(values: unknown[], start: PlaceSummary): string | undefined {
    const { children } = this.node;
    let place: PlaceSummary | undefined;
    let done = '';
    let out = '';
    for (let index = 0; index < values.length; index++) {
      // Nearly always the list is the node's own `_Array`.
      const child = index < children.length ? children[index] : undefined;
      const html =
        child !== undefined && child.data === values[index]
          ? this.print(this.render, child, place ?? start)
          : this.renderChild(values[index], place ?? start);
      if (html === undefined) continue;
      place ??= start.settled;
      out += html;
      if (out.length > FLATTEN_AT) {
        done = this.written(done + flatten(out));
        out = '';
      }
    }
    return place && done + out;
  }

  fill(name: string, run: Fill['run'], mayFill: boolean): void {
    this.render.spend(FILL_COST);
    this.render.useSlots().send(this.node, name, run, mayFill);
  }

  slot(name: string, place: PlaceSummary): string | undefined {
    const slots = this.render.useSlots();
    let view = this.render.openLayout?.slotView ?? slots.viewInside(this.node);
    if (view === undefined) {
      this.slotView ??= new SlotView([this.node]);
      view = this.slotView;
    }
    return slots.print(view, name, place);
  }

  written(html: string): string {
    return --this.render.runsLeft < 0 || html.length > FLATTEN_AT ? this.#checked(html) : html;
  }

  #checked(html: string): string {
    const { render } = this;
    const { maxOutput } = render.settings;
    if (render.runsLeft < 0)
      throw render.tooLarge('runs too many templates and blocks', 'maxNodes');
    if (html.length > maxOutput)
      throw render.tooLarge(`is longer than ${maxOutput} characters`, 'maxOutput');
    // Recursion has no loop to make its output flat, and the pieces would fill the memory before the limit.
    return render.isLarge ? flatten(html) : html;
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

function notAChild(value: unknown, isItself: boolean): RenderError {
  return new RenderError(
    'NOT_A_CHILD',
    isItself
      ? 'A renderable cannot render itself. Pass `render` one of its children.'
      : `\`render\` was given ${kindOf(value)} that is not a child's data. List the renderable in ` +
          '`children`, or print plain data with a partial: {{> name value}}.',
  );
}
