import type { LoadContext, Locals } from '../index.js';

type Loader<Data> = (context: LoadContext) => Data;

/**
 * A `data` loader that can also be read, spread and changed like an object, so that
 * `{ ...node, data: { ...node.data, more } }` works as it does on a node with plain data.
 *
 * Its members are those of `plainData`, which knows no locals. That runs only if they are asked for,
 * since it may be slow, or throw an error that belongs to the render.
 */
export function spreadable<Data extends object>(
  load: Loader<Data>,
  plainData: () => object,
): Loader<Data> {
  let original: Record<string, unknown> | undefined;

  // `check --types` follows this to the data of the kit's templates, so changes are merged in elsewhere.
  const loader: Loader<Data> = (context) => load(context);

  function loadWithChanges(context: LoadContext): object {
    const data = load(context);
    if (!original) return data;
    const changes = Object.entries(loader).filter(([key, value]) => value !== original?.[key]);
    const merge = (loaded: object): object => ({ ...loaded, ...Object.fromEntries(changes) });
    return data instanceof Promise ? data.then(merge) : merge(data);
  }

  function filled(): Loader<Data> {
    if (original) return loader;
    original = { ...plainData() };
    // A function's own `name` and `length` cannot be assigned.
    return Object.defineProperties(loader, Object.getOwnPropertyDescriptors(original));
  }

  return new Proxy(loader, {
    apply: (_, _self, [context]) => loadWithChanges(context),
    get: (_, key) => Reflect.get(key in loader ? loader : filled(), key),
    set: (_, key, value) => Reflect.set(filled(), key, value),
    has: (_, key) => key in filled(),
    ownKeys: () => Reflect.ownKeys(filled()),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(filled(), key),
  });
}

/** The same, for data that needs only the locals. */
export const fromLocals = <Data extends object>(build: (locals: Locals) => Data): Loader<Data> =>
  spreadable(
    ({ locals }) => build(locals),
    () => build({}),
  );
