import { RenderError } from '../../errors.js';
import { Markup } from '../../html/markup.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { Block } from '../../runtime/types.js';
import { type Node, PART } from '../state/node.js';
import type { Render } from '../state/render.js';

/** The run of a template that calls a component. */
export interface Caller {
  readonly render: Render;
  /** The node that takes its fills and its components. */
  readonly holder: Node;
  runBlock(block: Block, place: PlaceSummary, inside: Node, mayEndAnywhere?: boolean): string;
}

/** A part's data: the caller's blocks of one name. */
export class PartData {
  isPrinted = false;

  constructor(
    readonly caller: Caller,
    readonly blocks: Block[],
  ) {}

  print(place: PlaceSummary, inside: Node, mayEndAnywhere?: boolean): string {
    this.isPrinted = true;
    let html = '';
    for (let index = 0; index < this.blocks.length; index++) {
      const start = index === 0 ? place : place.settled;
      html += this.caller.runBlock(this.blocks[index] as Block, start, inside, mayEndAnywhere);
    }
    return html;
  }

  toString(): never {
    const name = this.blocks[0]?.name;
    throw new RenderError(
      'TEMPLATE_FAILED',
      `The part "${name}" is no value. Print it with {{render ${name}}}, as one of the component's \`children\`; or give an argument instead: ${name}="…".`,
    );
  }

  toJSON(): never {
    return this.toString();
  }
}

export interface Part {
  readonly name: string;
  readonly template: string;
  readonly data: PartData;
  toString(): never;
}

function refuseAsValue(this: Part): never {
  return this.data.toString();
}

/** A literal, since those are read fastest. */
const partWith = (name: string, data: PartData): Part => ({
  name,
  template: PART,
  data,
  toString: refuseAsValue,
});

const partOf = (caller: Caller, blocks: Block[]): Part =>
  partWith((blocks[0] as Block).name, new PartData(caller, blocks));

export function partsOf(caller: Caller, blocks: Block[]): Part[] {
  if (blocks.length === 1) return [partOf(caller, blocks)];
  const byName = new Map<string, Block[]>();
  for (const block of blocks)
    if (!byName.get(block.name)?.push(block)) byName.set(block.name, [block]);
  return [...byName.values()].map((same) => partOf(caller, same));
}

/** Rendered HTML as a function's argument, which it may use as a value or list in `children`. */
class RenderedPart extends Markup {
  readonly template = PART;
  readonly data: Markup;

  constructor(
    readonly name: string,
    html: Markup,
  ) {
    super(html.toHTML());
    this.data = new Markup(html.toHTML());
  }
}

/** Lets a function list in `children` the arguments that are a part handed on, or rendered HTML. */
export function namePartsIn(args: Record<string, unknown>): void {
  for (const name in args) {
    const value = args[name];
    if (typeof value !== 'object' || value === null) continue;
    if (value instanceof PartData) args[name] = partWith(name, value);
    else if (value.constructor === Markup) args[name] = new RenderedPart(name, value as Markup);
  }
}
