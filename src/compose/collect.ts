import type { RenderError } from '../errors.js';
import { merged } from '../runtime/copy.js';
import type { Node } from './node.js';
import type { Breadcrumb, Renderable, RenderResult, Script, Style } from './types.js';
import { checkAsset } from './validate.js';

/** Scripts or styles in the order of their first mention, whose attributes also win. */
class AssetList<Key extends string, Asset extends Record<Key, string>> {
  readonly byUrl = new Map<string, Asset>();
  /** As the renderables wrote them, before any was resolved to a URL. */
  readonly declared: (string | Asset)[] = [];
  readonly #names = new Set<string>();

  constructor(
    readonly member: 'scripts' | 'styles',
    readonly key: Key,
  ) {}

  add(node: Node, entries: ReadonlyArray<string | Asset>): void {
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as string | Asset;
      const name = typeof entry === 'string' ? entry : entry?.[this.key];
      if (this.#names.has(name)) continue;
      const problem = checkAsset(this.member, entry, index);
      if (problem) throw node.invalid(problem);
      this.#names.add(name);
      this.declared.push(entry);
      const url = node.declaredUrl(name);
      const asset = merged(typeof entry === 'string' ? undefined : entry);
      asset[this.key] = url;
      if (!this.byUrl.has(url)) this.byUrl.set(url, asset as Asset);
    }
  }
}

/** What the nodes of some trees contribute to a page, gathered in one walk, parents first. */
export class Collection {
  readonly templates = new Set<string>();
  readonly breadcrumbs: Breadcrumb[] = [];
  title: string | undefined;
  #ids: Map<string, Node> | undefined;
  readonly #scripts = new AssetList<'src', Script>('scripts', 'src');
  readonly #styles = new AssetList<'href', Style>('styles', 'href');

  get scripts(): Script[] {
    return [...this.#scripts.byUrl.values()];
  }

  get styles(): Style[] {
    return [...this.#styles.byUrl.values()];
  }

  get declared(): Pick<Renderable, 'scripts' | 'styles'> {
    return { scripts: this.#scripts.declared, styles: this.#styles.declared };
  }

  add(node: Node): this {
    if (!node.extras?.isSealed) this.#addOwn(node);
    for (const child of node.children) this.add(child);
    return this;
  }

  get ids(): string[] {
    return [...(this.#ids?.keys() ?? [])];
  }

  #addId(id: string, node: Node): void {
    this.#ids ??= new Map();
    const twin = this.#ids.get(id);
    if (twin && twin !== node) throw repeatedId(id, twin, node);
    this.#ids.set(id, node);
  }

  #addOwn(node: Node): void {
    const { id } = node;
    if (id !== undefined) this.#addId(id, node);
    const { template, scripts, styles } = node.source;
    if (typeof template === 'string') this.templates.add(template);
    if (scripts) this.#scripts.add(node, scripts);
    if (styles) this.#styles.add(node, styles);
    if (node.extras) {
      this.title ??= node.extras.title;
      for (const crumb of node.extras.breadcrumbs ?? []) this.breadcrumbs.push(crumb);
      for (const name of node.extras.cached?.templates ?? []) this.templates.add(name);
      for (const inner of node.extras.cached?.ids ?? []) this.#addId(inner, node);
    }
  }
}

export const repeatedId = (id: string, first: Node, second: Node): RenderError =>
  second.error('DUPLICATE_ID', `The id "${id}" is also that of ${first.path}. Give each its own.`);

export function resultOf(node: Node): RenderResult {
  const { templates, scripts, styles, breadcrumbs, title } = new Collection().add(node);
  const data = node.data as RenderResult['data'];
  return {
    name: node.source.name,
    templates: [...templates],
    scripts,
    styles,
    breadcrumbs,
    title,
    data,
  };
}
