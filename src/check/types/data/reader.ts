import type { Code } from '../code/code.js';
import { memo } from '../code/memo.js';
import type { Node } from '../code/syntax.js';
import type { Form, ObjectForm } from '../code/types.js';
import type { TsSymbol, TsType } from '../code/typescript.js';
import {
  ABSENT,
  type Bag,
  BOOLEAN,
  DYNAMIC,
  either,
  type Field,
  isIndex,
  LOST,
  later,
  lazy,
  NOTHING,
  NUMBER,
  once,
  present,
  type Shape,
  TEXT,
  type Typed,
  text,
  tuple,
  typed,
  UNKNOWN,
  union,
  type Value,
} from './value.js';

/** The code behind a type, for a value that could not be followed to where it was made. */
export interface Declared {
  instances(declaration: Node): Value;
  functions(declaration: Node): Value;
}

export type Kind =
  'unknown' | 'nothing' | 'text' | 'number' | 'boolean' | 'list' | 'date' | 'function' | 'object';

const NONE: Field = { value: [] };
const isKnown = ({ kind }: Shape): boolean => kind !== 'unknown';

/** Asks questions of values. A type answers where it can, and the code behind it otherwise. */
export class Reader {
  constructor(
    readonly code: Code,
    readonly declared: Declared,
  ) {}

  #forms(shape: Typed): readonly Form[] {
    return this.code.types.formsOf(shape.type());
  }

  field(value: Value, key: string): Field {
    return either(value.map((shape) => this.#fields(shape)(key)()));
  }

  readonly #fields = memo((shape: Shape) =>
    memo((key: string) => once(() => this.#field(shape, key), LOST)),
  );

  #field(shape: Shape, key: string): Field {
    switch (shape.kind) {
      case 'unknown':
      case 'function':
        return LOST;
      case 'bag':
        return shape.field(key);
      case 'typed':
        return this.#typedField(shape, key);
      case 'list':
        if (isIndex(key) && !shape.isMap)
          return present(shape.tuple?.[Number(key)] ?? shape.items());
        return key === 'length' || key === 'size' ? present(NUMBER) : ABSENT;
      default:
        return scalarField(shape.kind, key);
    }
  }

  #typedField(shape: Typed, key: string): Field {
    const forms = this.#forms(shape);
    const behind = (): Field => this.field(shape.origin(), key);
    const refined = (type: () => TsType | undefined): Value =>
      typed(type, () => {
        const { value, lacks, has } = behind();
        // An optional key that the code leaves out.
        return lacks && !has ? union([value, NOTHING]) : value;
      });
    const own = either(forms.map((form) => this.#formField(form, key, refined)));
    const isVague = forms.some(({ kind }) => kind === 'vague');
    if (own.has && !isVague) return own;

    const found = behind();
    if (isVague || own.open === 'lost')
      return own.has ? { ...own, value: union([own.value, found.value]) } : found;
    // A declared type is taken at its word. An inferred one leaves out what was spread or added.
    const isInferred = forms.some(
      (form) => form.kind === 'object' && form.symbol?.name === '__object',
    );
    const counts = found.has || (found.open === 'dynamic' && isInferred);
    return counts ? either([own, found]) : own;
  }

  #formField(form: Form, key: string, refined: (type: () => TsType | undefined) => Value): Field {
    const { types } = this.code;
    const oneOf = (all: readonly TsType[]): Value => union(all.map((one) => refined(() => one)));
    switch (form.kind) {
      case 'vague':
        return NONE;
      case 'function':
        return LOST;
      case 'map':
        return key === 'size' ? present(NUMBER) : ABSENT;
      case 'list': {
        if (!isIndex(key)) return key === 'length' || key === 'size' ? present(NUMBER) : ABSENT;
        const item = form.isTuple ? form.items[Number(key)] : undefined;
        return present(oneOf(item ? [item] : form.items));
      }
      case 'object': {
        const property = form.properties.get(key);
        if (property) {
          const value = refined(() => types.of(property));
          return { value, has: true, isMethod: this.#isMethod(property, form) };
        }
        if (form.others.length === 0) return this.#undeclared(form, key);
        const isVague = form.others.flatMap(types.formsOf).some(({ kind }) => kind === 'vague');
        return isVague ? LOST : { value: oneOf(form.others), open: 'dynamic' };
      }
      default:
        return scalarField(form.kind, key);
    }
  }

  #isMethod(symbol: TsSymbol, owner: ObjectForm): boolean {
    const { types, syntax } = this.code;
    if (!types.symbolIs(symbol, 'Method')) return false;
    if (kindOfForm(owner) === 'date') return true;
    return types.declarationsOf(symbol).every((node) => node.body && syntax.isClass(node.parent));
  }

  /** A subclass may have what its base lacks, and a class may fill itself from an object. */
  #undeclared(form: ObjectForm, key: string): Field {
    const instances = this.#instancesOf(form);
    if (instances.length > 0) return this.field(instances, key);
    return this.#isFilledByOrm(form) ? DYNAMIC : ABSENT;
  }

  /** A Sequelize row has columns that its type lacks, and Mongoose may put a document in place of an id. */
  #isFilledByOrm({ properties }: ObjectForm): boolean {
    if (properties.has('dataValues')) return true;
    const populates = (name: string): boolean => this.code.identifiers(name).length > 0;
    return properties.has('_bsontype') && ['populate', 'autopopulate'].some(populates);
  }

  #instancesOf({ symbol }: ObjectForm): Value {
    const { types, syntax } = this.code;
    if (!symbol || !types.symbolIs(symbol, 'Class')) return [];
    const classes = types.declarationsOf(symbol).filter((node) => syntax.isClass(node));
    return union(classes.filter((node) => this.code.isOwn(node)).map(this.declared.instances));
  }

  /** The shapes that the code makes. A type stays only where the code could not be followed. */
  made(value: Value): Value {
    return union(value.map((shape) => (shape.kind === 'typed' ? this.#made(shape)() : [shape])));
  }

  readonly #made = memo((shape: Typed) =>
    lazy(() => {
      const found = this.made(shape.origin());
      if (found.every(isKnown)) return found;
      const forms = this.#forms(shape).map((form) => this.#fromForm(form, shape));
      return union([found.filter(isKnown), ...forms]);
    }),
  );

  #fromForm(form: Form, shape: Typed): Value {
    switch (form.kind) {
      case 'vague':
        return UNKNOWN;
      case 'nothing':
        return NOTHING;
      case 'number':
        return NUMBER;
      case 'boolean':
        return BOOLEAN;
      case 'text':
        return form.text === undefined ? TEXT : text(form.text);
      case 'function': {
        const bodies = this.code.types.declarationsOf(form.symbol).filter(({ body }) => body);
        return bodies.length > 0
          ? union(bodies.map(this.declared.functions))
          : this.#bare(shape.type());
      }
      default: {
        const instances = form.kind === 'object' ? this.#instancesOf(form) : [];
        return instances.length > 0 ? instances : this.#bare(shape.type());
      }
    }
  }

  readonly #bare = memo((type: TsType | undefined) => typed(() => type));

  /** A key's value by the code, as far as that can be followed. */
  madeField(value: Value, key: string): Value {
    return this.made(this.field(this.made(value), key).value);
  }

  /** The texts that a value is known to be, or `undefined` if it may be others. */
  texts(value: Value): string[] | undefined {
    const shapes = this.made(value).filter(({ kind }) => kind !== 'nothing');
    const found = shapes.flatMap((one) =>
      one.kind === 'text' && one.parts.length === 1 ? one.parts : [],
    );
    return found.length === shapes.length ? [...new Set(found)] : undefined;
  }

  /** What `for…of` gives. */
  items(value: Value): Value {
    return union(value.map((shape) => this.#items(shape)()));
  }

  readonly #items = memo((shape: Shape) =>
    lazy(() => {
      if (shape.kind === 'list') return shape.items();
      if (shape.kind === 'bag') return shape.isAddition ? shape.field('0').value : UNKNOWN;
      if (shape.kind !== 'typed') return shape.kind === 'unknown' ? UNKNOWN : [];
      const behind = lazy(() => this.items(shape.origin()));
      const part = (type: TsType, key: string) =>
        typed(
          () => type,
          () => this.field(behind(), key).value,
        );
      const forms = this.#forms(shape).map((form): Value => {
        if (form.kind === 'list') return union(form.items.map((type) => typed(() => type, behind)));
        if (form.kind === 'map') return tuple(part(form.key, '0'), part(form.value, '1'));
        if (form.kind === 'object' && form.properties.has('length'))
          return form.others.length > 0 ? typed(() => form.others[0], behind) : UNKNOWN;
        return form.kind === 'vague' || form.kind === 'object' ? behind() : [];
      });
      return union(forms);
    }),
  );

  /** What `#each` gives: the items of a list, and the values of a map or an object. */
  values(value: Value): Value {
    return union(value.map((shape) => this.#values(shape)()));
  }

  readonly #values = memo((shape: Shape) =>
    lazy(() => {
      if (shape.kind === 'bag') return shape.values();
      if (shape.kind === 'function') return UNKNOWN;
      if (shape.kind === 'list' && shape.isMap) return this.field(shape.items(), '1').value;
      if (shape.kind !== 'typed') return this.items([shape]);
      const behind = lazy(() => this.values(shape.origin()));
      const forms = this.#forms(shape).map((form): Value => {
        if (form.kind === 'vague') return behind();
        if (form.kind === 'list') return union(form.items.map((type) => typed(() => type, behind)));
        if (form.kind === 'map') return typed(() => form.value, behind);
        if (form.kind !== 'object') return [];
        const keys = [...form.properties.keys()];
        if (keys.some((key) => key.startsWith('__@iterator'))) return this.items([shape]);
        const others = form.others.map((type) => typed(() => type, behind));
        const added = form.symbol?.name === '__object' ? later(() => behind().filter(isKnown)) : [];
        return union([...others, added, ...keys.map((key) => this.field([shape], key).value)]);
      });
      return union(forms);
    }),
  );

  /** The keys to offer in place of a misspelt one. */
  keys(value: Value): string[] {
    return [...new Set(value.flatMap((shape) => this.#keys(shape)()))];
  }

  readonly #keys = memo((shape: Shape) =>
    once((): string[] => {
      if (shape.kind === 'bag') return shape.keys();
      if (shape.kind !== 'typed') return builtInKeys(shape.kind);
      return this.#forms(shape).flatMap((form) => {
        if (form.kind === 'vague') return this.keys(shape.origin());
        if (form.kind !== 'object') return builtInKeys(form.kind);
        const own = [...form.properties.keys()].filter((key) => !/^(?:__[@#]|#)/.test(key));
        return form.others.length > 0 ? [...own, ...this.keys(shape.origin())] : own;
      });
    }, []),
  );

  kinds(value: Value): Kind[] {
    return [...new Set(value.flatMap((shape) => this.#kinds(shape)()))];
  }

  readonly #kinds = memo((shape: Shape) =>
    once(
      (): Kind[] => {
        if (shape.kind === 'bag') return shape.isAddition ? [] : ['object'];
        if (shape.kind !== 'typed') return [shape.kind];
        return this.#forms(shape).flatMap((form): Kind | Kind[] =>
          form.kind === 'vague' ? this.kinds(shape.origin()) : kindOfForm(form),
        );
      },
      ['unknown'] as Kind[],
    ),
  );

  /** What calling a value gives. */
  result(value: Value, args: readonly Value[], self?: Value): Value {
    const results = this.made(value).map((shape): Value => {
      if (shape.kind === 'function') return shape.call(args, self);
      if (shape.kind !== 'typed') return shape.kind === 'unknown' ? UNKNOWN : [];
      return union(
        this.#forms(shape).map((form) =>
          form.kind === 'function' ? typed(() => form.result) : [],
        ),
      );
    });
    return union(results);
  }

  /** A value, or what it gives if it is a function. */
  resolved(value: Value, args: readonly Value[], self?: Value): Value {
    const each = value.map((shape): Value => {
      const kinds = this.kinds([shape]);
      if (!kinds.includes('function')) return [shape];
      const plain = this.made([shape]).filter((one) =>
        this.kinds([one]).some((kind) => kind !== 'function'),
      );
      return union([plain, this.result([shape], args, self)]);
    });
    return union(each);
  }

  /** The object that spreading these, in order, makes. */
  merged(layers: readonly Value[]): Bag {
    return {
      kind: 'bag',
      field: (key) => {
        const found: Field[] = [];
        for (const layer of layers.toReversed()) {
          const field = this.field(layer, key);
          found.push({ ...field, lacks: false, open: field.open && DYNAMIC.open });
          const isCertain = layer.every((one) => one.kind === 'bag' && !one.isAddition);
          if (isCertain && field.has && !field.lacks && !field.open) return either(found);
        }
        // No child can have the name of a key that is there.
        const isTaken = found.some(({ has }) => has);
        return either([...found.filter((one) => !isTaken || one.has || !one.mayBeChild), ABSENT]);
      },
      keys: () => this.keys(layers.flat()),
      values: () => this.values(layers.flat()),
    };
  }
}

export function kindOfForm(form: Form): Kind {
  if (form.kind === 'object') return form.symbol?.name === 'Date' ? 'date' : 'object';
  return form.kind === 'map' ? 'list' : form.kind === 'vague' ? 'unknown' : form.kind;
}

function scalarField(kind: string, key: string): Field {
  if (kind === 'nothing' || kind === 'boolean') return NONE;
  if (kind === 'text' && key === 'length') return present(NUMBER);
  return kind === 'text' && isIndex(key) ? present(TEXT) : ABSENT;
}

const builtInKeys = (kind: string): string[] =>
  kind === 'map' ? ['size'] : kind === 'list' || kind === 'text' ? ['length'] : [];
