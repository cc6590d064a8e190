import { suggest } from '../../../errors.js';
import { decodeReferences } from '../../../html/context/entities.js';
import { type Document, type Element, HOLDS_VALUE, isVoidName, spanOf } from './document.js';
import { statementsOf } from './embedded.js';
import { type Expression, isText, Nodes, type Statement } from './nodes.js';
import { decodeText } from './references.js';
import { attributesOf, type Printed } from './start-tag.js';
import type { Span } from './tokens.js';
import { Value, when } from './values.js';

/** The forms of a template, as endings of its name: without its root's tags, or open to a caller's attributes. */
export type Variant = '' | '|inner' | '|open';

interface Surroundings {
  readonly variant: Variant;
  /** It is a definition that is rendered by its name. */
  readonly isNamed?: boolean;
  /** The nearest element around it that uses a template, and whether that is its parent. */
  readonly use?: 'parent' | 'ancestor' | undefined;
}

const IGNORES = ['', 'outer', 'inner', 'outer-only', 'none'];
const MAX_NESTING = 256;
/** The block parameter that holds the value of a `g-with` beside `g-use`. */
const SPREAD = 'g-spread';

const asText = (text: string): string => text.replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const unescaped = (node: Statement): Statement =>
  node.type === 'MustacheStatement' ? ({ ...node, escaped: false } as Statement) : node;

function contentOf(
  document: Document,
  span: Span,
  children: readonly Element[],
  hasMustaches: boolean,
  surroundings: Surroundings,
): Statement[] {
  const holes = children.map((child) => ({
    ...spanOf(child),
    statements: new Lowering(document, child, surroundings).statements(),
  }));
  return statementsOf(document, { ...span, holes, hasMustaches });
}

/** One element's way into statements. */
class Lowering {
  readonly nodes: Nodes;
  /** Whether `ignore` leaves its tags, and its content. */
  #hasTags: Expression | boolean = true;
  #hasContent: Expression | boolean = true;

  constructor(
    readonly document: Document,
    readonly element: Element,
    readonly surroundings: Surroundings,
  ) {
    this.nodes = new Nodes(document, element.tag.start);
  }

  #value(name: string): Value | undefined {
    const { document, element } = this;
    const attribute = element.directives.get(name);
    // They say what becomes of a definition in the page where it stands.
    if (this.surroundings.isNamed && /^(?:if|ignore|use-slot)$/.test(name)) return undefined;
    return attribute && new Value(document, element, attribute);
  }

  get #isUse(): boolean {
    return ['use', 'inner-use'].some((name) => this.element.directives.has(name));
  }

  /** From the outside in: `outer-repeat`, `ignore`, `with`, `if`, and the element itself. */
  statements(): Statement[] {
    const { nodes } = this;
    const [ignore, scope, test] = ['ignore', 'with', 'if'].map((name) => this.#value(name));
    const mode = ignore ? ignore.fixed?.toLowerCase() : 'none';
    if (mode !== undefined && !IGNORES.includes(mode))
      ignore?.refuse('takes "outer", "inner", "outer-only" or "none".');
    if (mode === '' || mode === 'outer') return [];

    const asked = mode === undefined ? ignore?.required : undefined;
    const isNone = (value: Expression, ...words: string[]): Expression =>
      nodes.value(
        'not',
        nodes.value('g-among', value, ...words.map((word) => nodes.literal(word))),
      );
    // It is worked out before `with` changes the data.
    const kept = asked && scope ? nodes.path('', ['g-ignore']) : asked;
    this.#hasTags =
      this.surroundings.variant !== '|inner' &&
      (kept ? isNone(kept, 'outer-only') : mode !== 'outer-only');
    this.#hasContent = kept ? isNone(kept, 'inner') : mode !== 'inner';

    let body = this.#placed();
    if (test) body = when(test.nodes, test.condition, body);
    if (scope) {
      const params = asked ? [scope.data, asked] : [scope.data];
      body = [scope.nodes.block('with', params, body, {}, asked && ['g-with', 'g-ignore'])];
      // A function gets the value itself, and never the data that stays when there is none.
      if (this.#isUse) {
        const both = [nodes.path('./', []), nodes.value('g-value', scope.data)];
        body = [scope.nodes.block('with', both, body, {}, ['g-with', SPREAD])];
      }
    }
    if (asked) body = when(nodes, isNone(asked, '', 'outer', 'true'), body);
    return this.#repeated('outer-repeat', body);
  }

  #repeated(name: string, body: Statement[]): Statement[] {
    const list = this.#value(name);
    return list ? [list.nodes.block('each', [list.data], body)] : body;
  }

  /** The element where it stands, or its content in the slot that it names. */
  #placed(): Statement[] {
    const slot = this.#value('use-slot');
    if (!slot) return this.#itself();
    this.#hasTags = false;
    const { use } = this.surroundings;
    if (use && (use === 'ancestor' || !this.element.isDirect))
      slot.refuse('must be on a child of the element with g-use. Move it there.');
    if (!use && ['', 'content'].includes(slot.fixed as string))
      slot.refuse(
        "needs the name of one of the layout's slots, or an element with g-use around it.",
      );
    // What has no slot's name is the content, and keeps its place in that.
    if (slot.fixed === '') return this.#itself();
    return [slot.nodes.block(use ? 'part' : 'fill', [slotName(slot)], this.#itself())];
  }

  #itself(): Statement[] {
    const { nodes } = this;
    const [text, use] = [this.#value('outer-text'), this.#value('use')];
    if ((text || use) && this.surroundings.variant === '|open')
      (text ?? use)?.refuse(
        'leaves no tag for g-override-att to change. Put it on an element inside.',
      );
    if (text) return this.#value('ignore') ? [] : text.statements(asText);
    if (use) return [this.#call(use, this.surroundings.variant)];

    const innerUse = this.#value('inner-use');
    const content = innerUse ? [this.#call(innerUse, '|inner')] : this.#content();
    const [start, end] = this.#tags();
    return [
      ...when(nodes, this.#hasTags, start),
      ...when(nodes, this.#hasContent, content),
      ...when(nodes, this.#hasTags, end),
    ];
  }

  #content(): Statement[] {
    const { document, element } = this;
    const [slot, html, text] = ['define-slot', 'inner-html', 'inner-text'].map((name) =>
      this.#value(name),
    );
    const { tag, endTag, children, hasMustaches } = element;
    const name = this.#value('trans')?.fixed ?? tag.name;
    const isUse = this.#isUse;
    const isCode = /^(?:script|style)$/i.test(name) && !isUse && this.#hasTags !== false;
    let body: Statement[];
    if (slot) body = [slot.nodes.statement('g-slot', [slotName(slot)])];
    else if (html) body = html.statements(decodeReferences).map(unescaped);
    else if (text) body = text.statements(isCode ? decodeText : asText);
    else {
      const span = { start: tag.end, end: endTag?.start ?? tag.end };
      const use = isUse ? 'parent' : this.surroundings.use && 'ancestor';
      body = contentOf(document, span, children, hasMustaches, { variant: '', use });
    }
    return this.#repeated('inner-repeat', body);
  }

  #tags(): [start: Statement[], end: Statement[]] {
    const { document, element, nodes } = this;
    const { tag, endTag } = element;
    const isOpen = this.surroundings.variant === '|open';
    if (!isOpen && element.directives.size === 0 && !HOLDS_VALUE.test(document.textOf(tag)))
      return [[nodes.text(document.textOf(tag))], [nodes.text(document.textOf(endTag))]];
    const trans = this.#value('trans');
    if (trans?.fixed !== undefined && !/^[a-z][\w:.-]*$/i.test(trans.fixed))
      trans.refuse('takes a tag\'s name, such as "article".');
    const name = (): Statement[] =>
      trans?.statements((text) => text.trim()) ?? [nodes.text(tag.name)];

    const own = attributesOf(document, element);
    const keys = own.map(({ key }) => nodes.literal(`=${key}`));
    const attributes = isOpen
      ? [
          ...own.map(({ statements }, index) =>
            nodes.block('g-own', keys.slice(index, index + 1), statements),
          ),
          nodes.statement('g-others', keys),
        ]
      : own.flatMap(({ statements }) => statements);

    const hasEnd = trans ? !isVoidName(trans.fixed ?? '') : endTag !== undefined;
    // A slash would join a value that has no quotes.
    const isApart =
      /\s/.test(document.source.charAt(tag.end - 3)) ||
      tag.attributes.some(({ value, end }) => value?.end === end);
    const close = tag.isSelfClosing && !hasEnd ? `${isApart || isOpen ? ' ' : ''}/>` : '>';
    const end = trans
      ? [nodes.text('</'), ...name(), nodes.text('>')]
      : [nodes.text(document.textOf(endTag))];
    return [[nodes.text('<'), ...name(), ...attributes, nodes.text(close)], hasEnd ? end : []];
  }

  #call(use: Value, wanted: Variant): Statement {
    const { nodes } = use;
    if (use.fixed === '') use.refuse("needs a template's name.");
    // gotmx names a template with its file's extension.
    const name =
      use.fixed === undefined ? use.required : nodes.literal(use.fixed.replace(/\.html?#/, '#'));

    const list = this.#value('override-att');
    const names = new Set(
      list?.fixed
        ?.toLowerCase()
        .split(',')
        .map((one) => one.trim()),
    );
    const asked = list && list.fixed === undefined ? list.required : undefined;
    const { directives } = this.element;
    const isOuter = directives.has('use');
    const own = list || isOuter ? attributesOf(this.document, this.element) : [];
    if (!asked) this.#expectListed(own, names, list);
    const passed = own.filter(({ key }) => asked || names.has(key));
    const isListed = (key: string): Expression | true =>
      asked ? nodes.value('g-lists', asked, nodes.literal(key)) : true;
    const overrides = passed.flatMap(({ key, statements }) =>
      when(nodes, isListed(key), [
        nodes.block('g-attribute', [nodes.literal(`=${key}`)], statements),
      ]),
    );
    const pairs = passed.flatMap((one): [string, Expression][] => {
      const value = one.argument();
      return value ? [[one.name, value]] : [];
    });

    const content = when(nodes, isOuter ? this.#hasContent : true, this.#content());
    const variant = wanted || (passed.length > 0 ? '|open' : '');
    return nodes.block('component', [name], [...overrides, ...content], {
      variant,
      hash: nodes.hash(pairs),
      spread: directives.has('with') ? nodes.path('', [SPREAD]) : undefined,
      maySample: !['inner-text', 'inner-html', 'define-slot'].some((one) => directives.has(one)),
      hasOpenList: asked !== undefined,
    });
  }

  /** Refuses a name in `override-att` without an attribute, and a directive whose attribute would be lost. */
  #expectListed(own: Printed[], names: Set<string>, list: Value | undefined): void {
    const keys = new Set(own.map(({ key }) => key));
    for (const name of names) {
      if (name === '' || keys.has(name)) continue;
      const fix = suggest(name, keys, 'Add the attribute, or remove its name.');
      list?.refuse(`names "${name}", which this element does not have. ${fix}`);
    }
    const lost = own.find(({ key, directive }) => directive && !names.has(key));
    if (lost?.directive && this.element.directives.has('use'))
      throw this.document.error(
        `${lost.directive.name} is lost, since g-use replaces this element. List "${lost.name}" in g-override-att.`,
        lost.directive.start,
      );
  }
}

function slotName(slot: Value): Expression {
  const { fixed, nodes } = slot;
  if (fixed?.startsWith('=')) slot.refuse('takes a name that does not start with =.');
  return fixed === undefined
    ? nodes.value('g-name', slot.required)
    : nodes.literal(fixed || 'content');
}

/** Handlebars' blocks count together with those of the directives around them. */
function expectShallow(
  document: Document,
  program: hbs.AST.Program | undefined,
  depth: number,
): void {
  for (const node of program?.body ?? []) {
    if (isText(node)) continue;
    if (depth > MAX_NESTING) {
      const at = document.lines.offsetOf({
        line: node.loc.start.line,
        column: node.loc.start.column + 1,
      });
      const reason = `Blocks nest too deeply: more than ${MAX_NESTING}. Move some into a template of their own.`;
      throw document.error(reason, at, 'MAX_DEPTH');
    }
    const block = node as hbs.AST.BlockStatement;
    for (const inner of [block.program, block.inverse]) expectShallow(document, inner, depth + 1);
  }
}

/** A page would fall into quirks mode without the doctype that stands before its root. */
export function doctypeOf({ source }: Document, { tag }: Element): string {
  if (tag.name.toLowerCase() !== 'html') return '';
  return /<!doctype[^<>]*>\s*/i.exec(source.slice(0, Math.min(tag.start, 10_000)))?.[0] ?? '';
}

/** The syntax tree of a definition, or else of the whole document. */
export function lower(
  document: Document,
  root: Element | undefined,
  variant: Variant,
): hbs.AST.Program {
  const { source, children } = document;
  const nodes = new Nodes(document, root?.tag.start ?? 0);
  if (!document.hasDirective && variant === '') return nodes.program([nodes.text(source)]);
  document.expectValid();
  if (!root && children.length !== 1 && variant === '|open')
    throw document.error(
      'g-override-att needs a template with one root. Put an element around this.',
      0,
    );
  const program = nodes.program(
    root
      ? [
          nodes.text(variant === '|inner' ? '' : doctypeOf(document, root)),
          ...new Lowering(document, root, { variant, isNamed: true }).statements(),
        ]
      : contentOf(document, { start: 0, end: source.length }, children, false, {
          variant: children.length === 1 ? variant : '',
        }),
  );
  expectShallow(document, program, 0);
  return program;
}
