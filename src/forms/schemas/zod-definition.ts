export interface Zod {
  /** Zod 4 and zod/mini. */
  _zod?: { def: Definition; values?: Set<unknown> };
  /** Zod 3. */
  _def?: Zod3Definition;
  meta?(): Metadata | undefined;
  '~standard': { validate(value: unknown): { issues?: unknown } | Promise<unknown> };
}

/** What a schema is made of, in Zod 4's words. Each `type` has only some of these. */
export interface Definition {
  type: string;
  coerce?: boolean;
  format?: string;
  local?: boolean;
  precision?: number | null;
  checks?: { _zod: { def: Check } }[];
  innerType: Zod;
  catchValue?(context: undefined): unknown;
  getter(): Zod;
  in: Zod;
  out: Zod;
  /** A codec's way back. */
  reverseTransform?(value: unknown, context: object): unknown;
  shape: Record<string, Zod>;
  catchall?: Zod;
  keyType: Zod;
  valueType: Zod;
  partial?: boolean;
  mode?: string;
  element: Zod;
  items: Zod[];
  rest?: Zod | null;
  options: Zod[];
  left: Zod;
  right: Zod;
  values?: unknown[];
}

interface Check {
  check: string;
  format?: string;
  local?: boolean;
  precision?: number | null;
  minimum?: number;
  length?: number;
}

interface Metadata {
  type?: string;
  format?: string;
  default?: unknown;
}

interface Zod3Definition {
  typeName: string;
  checks?: { kind: string; value?: number; local?: boolean }[];
  type: Zod;
  schema: Zod;
  effect: { type: string };
  shape(): Record<string, Zod>;
  value: unknown;
  values: Record<string, unknown>;
}

const ZOD3_CHECKS: Record<string, string> = { min: 'min_length', length: 'length_equals' };
const TRANSFORM = { _zod: { def: { type: 'transform' } } } as Zod;

/** Only what Zod 3 names or keeps differently. */
function fromZod3(def: Zod3Definition): Partial<Definition> {
  const type = def.typeName.replace(/^Zod/, '').toLowerCase();
  switch (type) {
    case 'object':
      return { type, shape: def.shape() };
    case 'array':
      return { type, element: def.type };
    case 'literal':
      return { type, values: [def.value] };
    case 'enum':
      return { type, values: Object.values(def.values) };
    case 'nativeenum': {
      // TypeScript also maps each number back to its name.
      const values = Object.entries(def.values).filter(
        ([key, value]) => def.values[String(value)] !== Number(key),
      );
      return { type: 'enum', values: values.map(([, value]) => value) };
    }
    case 'discriminatedunion':
      return { type: 'union' };
    case 'pipeline':
      return { type: 'pipe' };
    case 'branded':
    case 'promise':
      return { type: 'readonly', innerType: def.type };
    case 'effects':
      return def.effect.type === 'preprocess'
        ? { type: 'pipe', in: TRANSFORM, out: def.schema }
        : { type: 'pipe', in: def.schema, out: TRANSFORM };
    default:
      return { type };
  }
}

export const isZod = (schema: object): schema is Zod => '_zod' in schema || '_def' in schema;

export function definitionOf({ _zod, _def }: Zod): Definition {
  if (_zod) return _zod.def;
  if (!_def?.typeName) return { type: 'custom' } as Definition;
  const checks = _def.checks?.map(({ kind, value, local }) => ({
    _zod: { def: { check: ZOD3_CHECKS[kind] ?? kind, minimum: value, length: value, local } },
  }));
  return { ..._def, checks, ...fromZod3(_def) } as unknown as Definition;
}

/** What `.meta()` or the global registry says, as in `.meta({ format: 'password' })`. */
export function metadataOf(schema: Zod): Metadata {
  const { __zod_globalRegistry: registry } = globalThis as {
    __zod_globalRegistry?: { get(schema: Zod): Metadata | undefined };
  };
  const found = schema._zod && (schema.meta?.() ?? registry?.get(schema));
  return { type: found?.type, format: found?.format, default: found?.default };
}
