import type { Node } from '../code/syntax.js';
import type { Evaluator } from './evaluator.js';
import { addition, later, typed, UNKNOWN, union, type Value } from './value.js';

/** Those that the package itself sets or reads. */
const OWN = ['locale', 'timeZone', 'now', 'words', 'path', 'flash'];
/** Those that Express, and common middleware, add where no source shows it. */
const OF_EXPRESS =
  'settings _locals cache layout messages locale language languageDir lng i18n t __ __n'.split(' ');

export const withKeys = (keys: readonly string[]): Value =>
  addition(keys.map((key) => [key, UNKNOWN]));

/** Keys that pass, but are not offered, since the app may have none of them. */
const unlisted = (keys: readonly string[]): Value =>
  withKeys(keys).map((shape) => ({ ...shape, keys: () => [] }));

/** The types called `TemplateLocals`, and Express's `Locals` where the project adds to it. */
function declared({ code }: Evaluator): Value {
  const { syntax, types, program } = code;
  const typeOf = (name: Node): Value => {
    const symbol = program.checker.getSymbolAtLocation(name);
    return symbol ? typed(() => types.named(symbol)) : [];
  };
  const each = program.files
    .filter(({ text }) => /\bTemplateLocals\b|\binterface Locals\b/.test(text))
    .map((file) => {
      const names = ['InterfaceDeclaration', 'TypeAliasDeclaration']
        .flatMap((kind) => syntax.find(file, kind))
        .filter(
          ({ name, parent }) =>
            name?.text === 'TemplateLocals' ||
            (name?.text === 'Locals' && parent.parent?.name?.text === 'Express'),
        );
      if (names.length > 0) return union(names.map(({ name }) => typeOf(name as Node)));
      return code.exportedType(file, 'TemplateLocals')
        ? typed(() => code.exportedType(file, 'TemplateLocals'))
        : [];
    });
  return union(each);
}

/** Whatever is assigned to something called `locals`. */
function assigned(evaluator: Evaluator): Value {
  const { code, root } = evaluator;
  const each = code.writes.map((write) => {
    const skipped = write.path.indexOf('locals') + 1;
    return skipped > 0 || write.root.text === 'locals'
      ? evaluator.changeOf(write, root, skipped)
      : [];
  });
  return union(each);
}

/** The keys that a replacement of `res.render` spells out. */
function addedByWrappers({ code }: Evaluator): string[] {
  const { syntax } = code;
  return code.writes
    .filter(({ how, path }) => how === 'assign' && path.at(-1) === 'render')
    .flatMap(({ values }) => values.flatMap((one) => syntax.find(one, 'ObjectLiteralExpression')))
    .flatMap(({ properties }) => [...(properties ?? [])].flatMap((one) => syntax.keyOf(one) ?? []));
}

export interface KnownLocals {
  /** `@locals`, which is unknown unless the project declares it. */
  readonly variable: Value;
  /** What `res.render` adds to its data. */
  readonly ofExpress: Value;
}

export function localsOf(evaluator: Evaluator, ofEngine: readonly string[]): KnownLocals {
  const types = declared(evaluator);
  const given = union([types, later(() => assigned(evaluator))]);
  return {
    variable: types.length > 0 ? union([given, withKeys([...OWN, ...ofEngine])]) : UNKNOWN,
    ofExpress: union([given, withKeys(addedByWrappers(evaluator)), unlisted(OF_EXPRESS)]),
  };
}
