import { messageOf, RenderError, withDetails } from '../errors.js';
import type { Place } from '../html/context/place.js';
import { merged } from '../runtime/copy.js';
import { type Frame, variablesOf } from '../runtime/frames.js';
import type { Library } from '../runtime/library.js';
import type { Host, Unit, Variables } from '../runtime/types.js';
import { printChildren } from './print.js';
import type { Render } from './render.js';
import type { Scope } from './scope.js';
import { type Fill, printSlot, type Slots } from './slots.js';
import type { Breadcrumb, Locals, Renderable } from './types.js';
import type { Problem } from './validate.js';

const NONE: readonly Node[] = [];
const NOT_LOADED: object = Object.freeze({});

/** What only some nodes have. It is kept apart so that the many plain ones stay small. */
class Extras {
  title: string | undefined;
  breadcrumbs: readonly Breadcrumb[] | undefined;
  /** Its `_Render`. */
  html: string | undefined;
  fills: Fill[] | undefined;
  slots: Slots | undefined;
  variables: Variables | undefined;
  /** The node whose place in the tree this one takes: see `guards/stand-in.ts`. */
  standsFor: Node | undefined;
  /** It shows only the HTML of its one child, and contributes nothing itself. */
  isSealed = false;
  /** For a node made from a cache entry, what the subtree that it replaces held. */
  cached: { templates: readonly string[]; ids: readonly string[] } | undefined;
}

/** One use of a Renderable in one render. To its template, it is the `Host`. */
export class Node implements Host {
  /** What its template reads, and its parent's finds. */
  data: object = NOT_LOADED;
  children: readonly Node[] = NONE;
  extras: Extras | undefined = undefined;

  constructor(
    readonly source: Renderable,
    readonly parent: Node | undefined,
    readonly depth: number,
    readonly render: Render,
    public scope: Scope,
  ) {}

  get more(): Extras {
    this.extras ??= new Extras();
    return this.extras;
  }

  get id(): string | undefined {
    return this.source.id ?? this.extras?.standsFor?.id;
  }

  get label(): string {
    const name = this.source.name ?? this.source.template ?? '(unnamed)';
    const { parent } = this;
    const isListed = parent !== undefined && (parent.source.aggregate ?? 'map') !== 'map';
    const index = isListed ? parent.children.indexOf(this.extras?.standsFor ?? this) : -1;
    return index === -1 ? name : `${name}[${index}]`;
  }

  /** The nodes from the root to this one. */
  get lineage(): Node[] {
    const nodes: Node[] = [];
    for (let node: Node | undefined = this; node; node = node.parent) nodes.push(node);
    return nodes.reverse();
  }

  get path(): string {
    const labels = this.lineage.map((node) => node.label);
    if (labels.length > 24) labels.splice(12, labels.length - 24, `(${labels.length - 24} more)`);
    return labels.join(' > ');
  }

  error(code: RenderError['code'], reason: string, cause?: unknown): RenderError {
    return new RenderError(code, reason, { path: this.path, cause });
  }

  invalid({ member, message }: Problem): RenderError {
    return this.error('INVALID_RENDERABLE', `\`${member}\` ${message}.`);
  }

  /** The error for something that one of its functions threw. */
  failed(member: string, cause: unknown): RenderError {
    if (this.scope.failure?.reason instanceof RenderError) return this.scope.failure.reason;
    const subject =
      member === 'getter' ? 'A getter of it or its data' : `Its \`${member}\` function`;
    return this.error('LOADER_FAILED', `${subject} failed: ${messageOf(cause)}`, cause);
  }

  /** Adds its path to an error that has none. */
  own(error: unknown): unknown {
    return error instanceof RenderError ? withDetails(error, { path: this.path }) : error;
  }

  get library(): Library {
    return this.render.library;
  }

  get locals(): Locals {
    return this.scope.locals;
  }

  variables(): Variables {
    const { layout } = this.render;
    const { locals, nonce } = this.scope;
    this.more.variables ??= Object.assign(
      { root: this.data, locals, nonce, id: this.id },
      layout?.variables,
    );
    return this.more.variables;
  }

  use(unit: Unit): Unit {
    this.scope.recording?.useTemplates(unit.templates);
    return unit;
  }

  frameFor(context: unknown, frame: Frame): Frame {
    const owner = this.render.identified?.get(context);
    return owner === undefined ? frame : merged(variablesOf(frame, this), { id: owner.id });
  }

  pathOf(context: unknown, orOwn: boolean): string | undefined {
    const owner = Array.isArray(context) ? undefined : this.render.owners.get(context);
    return (owner ?? (orOwn ? this : undefined))?.path;
  }

  renderChild(value: unknown, place: Place): string | undefined {
    return printChildren(this, value, place);
  }

  fill(name: string, render: Fill['render']): void {
    this.more.fills ??= [];
    this.more.fills.push({ name, render });
    this.render.hasFills = true;
  }

  slot(name: string, place: Place): string | undefined {
    return printSlot(this, name, place);
  }

  written(html: string): string {
    return html;
  }

  assetUrl(name: string): string {
    const url = this.declaredUrl(name);
    this.scope.recording?.assets.set(name, url);
    return url;
  }

  declaredUrl(name: string): string {
    try {
      return this.render.catalog.url(name);
    } catch (error) {
      throw this.own(error);
    }
  }

  log(level: 'debug' | 'info' | 'warn' | 'error', values: unknown[]): void {
    this.render.logger[level]?.(...values);
  }
}
