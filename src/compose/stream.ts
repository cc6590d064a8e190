import { assetList, clientTag } from '../assets/client.js';
import { withResolver } from '../support/promises.js';
import { renderPage } from './page.js';
import { Collection } from './stages/collect.js';
import { htmlOf, reprintWithHead } from './stages/print.js';
import { faultAt, repeatedId } from './state/faults.js';
import type { Node } from './state/node.js';
import type { LateParts, Render } from './state/render.js';
import { fillsOf } from './state/slots.js';
import type { Layout } from './types.js';

type Write = (html: string) => void;

/** Sends the late parts of a streamed page, each after the HTML that it goes into. */
class LateSender implements LateParts {
  regions = 0;
  readonly sending: Promise<void>[] = [];
  readonly #ids = new Map<string, Node>();

  constructor(
    readonly render: Render,
    readonly write: Write,
  ) {}

  newRegion(): number {
    return ++this.regions;
  }

  useIds(ids: ReadonlyMap<string, Node> | undefined): void {
    for (const [id, node] of ids ?? []) {
      const twin = this.#ids.get(id);
      // What has failed, and a placeholder that is done, is leaving the page.
      if (twin && !twin.scope.failure) {
        const error = repeatedId(id, twin, node);
        const around = new Set(twin.scope.outwards);
        node.scope.outwards.find((scope) => around.has(scope))?.fail(error);
        throw error;
      }
      this.#ids.set(id, node);
    }
  }

  send({ scope }: Node, region: number, content: Promise<Node>): Promise<void> {
    const ready = scope.race(content.then((node) => this.#prepare(node)));
    for (const around of scope.outwards) {
      around.late ??= [];
      around.late.push(ready);
    }
    const sending = scope
      .race(Promise.all([ready, scope.sent]))
      .then(([[node, collection]]) => {
        scope.throwIfAborted();
        this.useIds(collection.ids);
        if (this.render.headReaders?.size) reprintWithHead(this.render, node);
        // The comment tells the client that the list before it is complete.
        this.write(`<template>${node.html}</template>${assetList(collection, region)}<!---->`);
      })
      .catch((error) => scope.fail(error));
    this.sending.push(sending);
    return sending;
  }

  #prepare(node: Node): [Node, Collection] {
    node.html = htmlOf(this.render, node);
    const collection = new Collection(this.render.catalog).add(node);
    const [fill] = fillsOf([node]);
    const early =
      (collection.title !== undefined && 'a title') ||
      (collection.breadcrumbs.length > 0 && 'breadcrumbs') ||
      (fill && `a fill for the slot "${fill.name}"`);
    if (!early) return [node, collection];
    throw faultAt(
      node,
      'LATE_CONTENT',
      `It gives ${early}, but is streamed after the layout has been sent. Move that to an ancestor, ` +
        'or remove `placeholder`.',
    );
  }
}

/** Late content goes ahead of the closing tags, so that the document stays valid. */
function splitShell(html: string): [start: string, end: string] {
  const end = /<\/body>\s*(?:<\/html>\s*)?$/i.exec(html.slice(-200))?.[0] ?? '';
  return [html.slice(0, html.length - end.length), end];
}

/** Writes the page with its placeholders, and then each one's content as it is ready. */
export async function streamPage(
  render: Render,
  root: Node,
  layout: Layout | undefined,
  write: Write,
): Promise<void> {
  const { scope } = render;
  const late = new LateSender(render, write);
  const [sent, markSent] = withResolver();
  render.late = late;
  scope.sent = sent;
  const html = await renderPage(render, root, layout);
  scope.throwIfAborted();
  if (late.regions === 0) return write(html);
  const [start, end] = splitShell(html);
  write(start + clientTag(render.catalog, scope.nonce));
  markSent();
  // More may be added while it waits.
  for (const sending of late.sending) await sending;
  scope.throwIfAborted();
  write(end);
}
