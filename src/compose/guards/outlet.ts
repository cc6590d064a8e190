import { assetList } from '../../assets/client.js';
import { Collection } from '../collect.js';
import type { Node } from '../node.js';
import { compose } from '../pipeline.js';
import type { Scope } from '../scope.js';
import { fillsOf } from '../slots.js';
import { htmlOf } from './stand-in.js';

/** A promise, and the function that fulfils it. */
export function signal(): [Promise<void>, () => void] {
  let fulfil!: () => void;
  const promise = new Promise<void>((resolve) => {
    fulfil = resolve;
  });
  return [promise, fulfil];
}

function lateChunk(node: Node, region: number): string {
  const html = htmlOf(node);
  const collection = new Collection().add(node);
  const [fill] = fillsOf([node]);
  const early =
    (collection.title !== undefined && 'a title') ||
    (collection.breadcrumbs.length > 0 && 'breadcrumbs') ||
    (fill && `a fill for the slot "${fill.name}"`);
  if (early) {
    throw node.error(
      'LATE_CONTENT',
      `It gives ${early}, but is streamed after the layout has been sent. Move that to an ancestor, ` +
        'or remove `placeholder`.',
    );
  }
  // The comment tells the client that the list before it is complete.
  return `<template>${html}</template>${assetList(collection, region)}<!---->`;
}

/** Sends the late parts of a streamed page, each after the HTML that it goes into. */
export class Outlet {
  readonly #write: (html: string) => void;
  readonly #open: () => void;
  readonly #sending: Promise<void>[] = [];
  #regions = 0;

  constructor(root: Node, write: (html: string) => void) {
    this.#write = write;
    [root.scope.sent, this.#open] = signal();
    root.render.stream = this;
  }

  get isNeeded(): boolean {
    return this.#regions > 0;
  }

  newRegion(): number {
    return ++this.#regions;
  }

  /** Sends `content` into a node's region when it is ready. It never rejects. */
  send({ scope }: Node, region: number, content: Promise<Node>): Promise<void> {
    const chunk = scope.race(content.then((node) => lateChunk(node, region)));
    for (let around: Scope | undefined = scope; around; around = around.parent) {
      around.late ??= [];
      around.late.push(chunk);
    }
    const sending = scope.race(Promise.all([chunk, scope.sent])).then(
      ([html]) => this.#write(html),
      (error) => scope.fail(error),
    );
    this.#sending.push(sending);
    return sending;
  }

  /** Composes another node, and sends it into a region in place of what is there. */
  replace(node: Node, region: number, create: () => Node): void {
    const content = async (): Promise<Node> => {
      const created = create();
      await compose(created);
      return created;
    };
    this.send(node, region, content());
  }

  /** Call once the shell has been written. More may be added while it waits. */
  async drain(): Promise<void> {
    this.#open();
    for (const sending of this.#sending) await sending;
  }
}
