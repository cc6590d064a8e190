import { dirname, join, posix } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { projectDir } from './support/index.js';

/** Imports point only to earlier rows. The files directly in src/ are below all, entry points aside. */
const LAYERS = [
  ['.'],
  ['support'],
  ['html', 'values'],
  ['runtime'],
  ['compiler'],
  ['assets'],
  ['loader'],
  ['compose'],
  ['engine'],
  ['entry points', 'express-handlebars'],
  ['http'],
  ['forms'],
  ['admin'],
  ['resources', 'dashboard'],
  ['testing', 'check'],
  ['cli'],
];
const COMPILER_PHASES = ['parse', 'analyze', 'generate'];
const ENTRY_POINTS = ['index.ts', 'runtime.ts', 'common.ts'];

/** These may import Node's modules, and so may not be imported by the others. */
const ON_NODE =
  /^(?:cli|check|testing|loader|express-handlebars)\/|^engine\/files\.ts|^index\.ts|^http\/(?:express|fastify|view-engine)/;
/** These share an entry point with portable code, so they ask for Node's modules only when they run. */
const ASKS_FOR_NODE = ['http/node.ts', 'http/responses/file.ts', 'forms/body/parsed.ts'];
const LARGEST_CIRCLE = 4;
/** These import only what a user could, and the two folders that all share. */
const ON_PUBLIC_API = ['resources', 'admin', 'dashboard'];
const SHARED = ['support', 'values'];

const src = join(projectDir, 'src');
const files = new Map(
  fs
    .readdirSync(src, { recursive: true })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .map((name) => [name, fs.readFileSync(join(src, name), 'utf8')]),
);
const codeOf = (file) => files.get(file).replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '');

const imports = [...files.keys()].flatMap((from) =>
  [
    ...codeOf(from).matchAll(
      /^(?:im|ex)port( type)?\b[^;'=]*'(.+?)'|(typeof )?\bimport\('(.+?)'/gm,
    ),
  ].map(([, isType, fixed, isTypeOf, dynamic]) => {
    const name = fixed ?? dynamic;
    const to = name.startsWith('.') ? posix.join(dirname(from), name).replace(/js$/, 'ts') : name;
    return { from, to, isType: Boolean(isType ?? isTypeOf), isOwn: files.has(to) };
  }),
);
const own = imports.filter(({ isOwn }) => isOwn);
const shown = (list) => list.map(({ from, to }) => `${from} imports ${to}`);

function folderOf(file) {
  if (ENTRY_POINTS.includes(file)) return 'entry points';
  return file.includes('/') ? file.split('/')[0] : '.';
}
const layerOf = (file) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

test('every file has a layer, and every relative import was understood', () => {
  expect([...files.keys()].filter((file) => layerOf(file) === -1)).toEqual([]);
  const written = [...files.keys()].flatMap(
    (file) => codeOf(file).match(/(?:from |import\()'\./g) ?? [],
  );
  expect(own.length).toBe(written.length);
});

test('imports point only to earlier layers, types included', () => {
  const isWrong = ({ from, to }) => folderOf(from) !== folderOf(to) && layerOf(to) >= layerOf(from);
  expect(shown(own.filter(isWrong))).toEqual([]);
});

test('the kit, and what stands on it, import only entry points and shared files', () => {
  const { exports } = fs.readJsonSync(join(projectDir, 'package.json'));
  const entryPoints = Object.values(exports).flatMap(
    ({ types }) => types?.replace('./dist/types/', '').replace('.d.ts', '.ts') ?? [],
  );
  const isPrivate = ({ from, to }) =>
    ON_PUBLIC_API.includes(folderOf(from)) &&
    ![folderOf(from), ...SHARED].includes(folderOf(to)) &&
    !entryPoints.includes(to);
  expect(shown(own.filter(isPrivate))).toEqual([]);
});

test("the compiler's phases know only those before them", () => {
  const phaseOf = (file) => {
    const phase = COMPILER_PHASES.indexOf(file.split('/')[1]);
    return phase === -1 ? COMPILER_PHASES.length : phase;
  };
  const inside = own.filter(({ from, to }) =>
    [from, to].every((one) => folderOf(one) === 'compiler'),
  );
  expect(shown(inside.filter(({ from, to }) => phaseOf(to) > phaseOf(from)))).toEqual([]);
});

test('only tools, adapters and the files source import Node', () => {
  const portable = imports.filter(({ from, isType }) => !isType && !ON_NODE.test(from));
  const needsNode = ({ to, isOwn }) => (isOwn ? ON_NODE.test(to) : /^node:|^fs-extra$/.test(to));
  expect(shown(portable.filter(needsNode))).toEqual([]);
});

test("the others use none of Node's globals unless they are there", () => {
  const uses = [...files.keys()]
    .filter((file) => !ON_NODE.test(file) && file !== 'support/node-built-in.ts')
    .flatMap((file) => {
      const globals = codeOf(file).match(
        /(?<![.\w])(?:Buffer\.|process\.\w|setImmediate\(|require\()/g,
      );
      const asks = !ASKS_FOR_NODE.includes(file) && codeOf(file).match(/\bnodeBuiltIn\(/);
      return [...(globals ?? []), ...(asks || [])].map((use) => `${file}: ${use}`);
    });
  expect(uses).toEqual([]);
});

test('only a few files that truly recurse import each other in a circle', () => {
  const reach = new Map([...files.keys()].map((file) => [file, new Set([file])]));
  const targets = new Map([...files.keys()].map((file) => [file, []]));
  for (const { from, to } of own) targets.get(from).push(to);
  for (const reached of reach.values())
    for (const file of reached) for (const next of targets.get(file)) reached.add(next);
  const circles = [...reach]
    .map(([file, reached]) => [...reached].filter((other) => reach.get(other).has(file)).sort())
    .filter((circle) => circle.length > LARGEST_CIRCLE);
  expect([...new Set(circles.map((circle) => circle.join(' ')))]).toEqual([]);
});
