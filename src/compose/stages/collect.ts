import type { Catalog } from '../../assets/catalog.js';
import { merged } from '../../runtime/copy.js';
import { expectStack } from '../../runtime/stack.js';
import { isStamp, STAMP, stampsIn } from '../../support/stamp.js';
import { invalid, repeatedId, withPath } from '../state/faults.js';
import { type Node, PART } from '../state/node.js';
import type { Breadcrumb, Renderable, RenderResult, Script, Style } from '../types.js';
import { checkAsset } from '../validate.js';

/** Scripts or styles in the order of their first mention, whose attributes also win. */
class AssetList<Key extends string, Asset extends Record<Key, string>> {
  readonly resolved: Asset[] = [];
  /** As the Renderables wrote them, before any was resolved to a URL. */
  readonly declared: (string | Asset)[] = [];
  readonly #names = new Set<string>();
  readonly #urls = new Set<string>();

  constructor(
    readonly member: 'scripts' | 'styles',
    readonly key: Key,
  ) {}

  add(catalog: Catalog, node: Node, entries: ReadonlyArray<string | Asset>): void {
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as string | Asset;
      const name = typeof entry === 'string' ? entry : entry?.[this.key];
      if (this.#names.has(name)) continue;
      const problem = checkAsset(this.member, entry, index);
      if (problem) throw invalid(node, problem);
      this.#names.add(name);
      this.declared.push(entry);
      const url = assetUrl(catalog, node, name);
      if (this.#urls.has(url)) continue;
      this.#urls.add(url);
      const address = this.key === 'src' ? { src: url } : { href: url };
      this.resolved.push((typeof entry === 'string' ? address : merged(entry, address)) as Asset);
    }
  }
}

export function assetUrl(catalog: Catalog, node: Node, name: string): string {
  try {
    return catalog.url(name);
  } catch (error) {
    throw withPath(node, error);
  }
}

/** What the nodes of some trees contribute to a page, gathered in one walk, parents first. */
export class Collection {
  readonly breadcrumbs: Breadcrumb[] = [];
  title: string | undefined = undefined;
  ids: Map<string, Node> | undefined = undefined;
  #scripts: AssetList<'src', Script> | undefined;
  #styles: AssetList<'href', Style> | undefined;

  constructor(readonly catalog: Catalog) {}

  get scripts(): Script[] {
    return this.#scripts?.resolved ?? [];
  }

  get styles(): Style[] {
    return this.#styles?.resolved ?? [];
  }

  get declared(): Pick<Renderable, 'scripts' | 'styles'> {
    return { scripts: this.#scripts?.declared ?? [], styles: this.#styles?.declared ?? [] };
  }

  add(node: Node, isTemporary = false): this {
    const { role, children } = node;
    const passes = isTemporary || role?.kind === 'placeholder';
    if (role?.kind !== 'sealed') {
      this.#addAssets(node);
      if (!passes) this.#addLasting(node);
      else if (!isTemporary && node.id !== undefined) this.#addId(node.id, node);
    }
    if (node.depth % 512 === 0) expectStack();
    if (node.calls) for (const called of node.calls) this.add(called, passes);
    for (let index = 0; index < children.length; index++) this.add(children[index] as Node, passes);
    return this;
  }

  #addAssets(node: Node): void {
    const { scripts, styles } = node;
    if (scripts) {
      this.#scripts ??= new AssetList('scripts', 'src');
      this.#scripts.add(this.catalog, node, scripts);
    }
    if (styles) {
      this.#styles ??= new AssetList('styles', 'href');
      this.#styles.add(this.catalog, node, styles);
    }
  }

  /** What a placeholder does not give, since the finished page must be the same without it. */
  #addLasting(node: Node): void {
    const { id, head, role } = node;
    if (id !== undefined) this.#addId(id, node);
    if (head !== undefined) {
      this.title ??= head.title;
      for (const crumb of head.breadcrumbs ?? []) this.breadcrumbs.push(crumb);
    }
    if (role?.kind === 'cached') for (const inner of role.entry.ids) this.#addId(inner, node);
  }

  #addId(id: string, node: Node): void {
    this.ids ??= new Map();
    const twin = this.ids.get(id);
    if (twin && twin !== node) throw repeatedId(id, twin, node);
    this.ids.set(id, node);
  }
}

/** The names of a tree's templates, parents first. */
export function templatesOf(node: Node, into = new Set<string>()): Set<string> {
  const { template, role } = node;
  if (role?.kind !== 'sealed' && typeof template === 'string' && template !== PART)
    into.add(template);
  if (role?.kind === 'cached') for (const name of role.entry.templates) into.add(name);
  addTemplates(stampsIn(node.data), into);
  for (const called of node.calls ?? []) templatesOf(called, into);
  for (const child of node.children) templatesOf(child, into);
  return into;
}

function addTemplates(items: readonly unknown[], into: Set<string>): void {
  for (const stamp of items.filter(isStamp))
    addTemplates(stamp._Array ?? [], into.add(stamp[STAMP].template));
}

export function resultOf(catalog: Catalog, node: Node): RenderResult {
  const { scripts, styles, breadcrumbs, title } = new Collection(catalog).add(node);
  const templates = [...templatesOf(node)];
  const data = node.data as RenderResult['data'];
  return { name: node.name, templates, scripts, styles, breadcrumbs, title, data };
}
