import { merged } from '../template/runtime/copy.js';
import type { Node } from './node.js';
import type { Breadcrumb, RenderResult, Script, Style } from './types.js';
import { checkAsset } from './validate.js';

/** Scripts or styles in the order of their first mention, whose attributes also win. */
class AssetList<Key extends string, Asset extends Record<Key, string>> {
  readonly byUrl = new Map<string, Asset>();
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
      const url = node.assetUrl(name);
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
  readonly #scripts = new AssetList<'src', Script>('scripts', 'src');
  readonly #styles = new AssetList<'href', Style>('styles', 'href');

  get scripts(): Script[] {
    return [...this.#scripts.byUrl.values()];
  }

  get styles(): Style[] {
    return [...this.#styles.byUrl.values()];
  }

  add(node: Node): this {
    const { template, scripts, styles } = node.source;
    if (typeof template === 'string') this.templates.add(template);
    if (scripts) this.#scripts.add(node, scripts);
    if (styles) this.#styles.add(node, styles);
    if (node.extras) {
      this.title ??= node.extras.title;
      for (const crumb of node.extras.breadcrumbs ?? []) this.breadcrumbs.push(crumb);
    }
    for (const child of node.children) this.add(child);
    return this;
  }
}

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
