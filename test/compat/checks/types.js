// Runs beside a release's tests, where `renderables` is the new build.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fs from 'fs-extra';
import { parseAst } from 'rolldown/parseAst';
import { expect, inject, test } from 'vitest';
import { projectDir } from '../test/support/index.js';

const releaseDir = inject('releaseDir');
const released = fs.readJsonSync(join(releaseDir, 'package.json'));

function typeErrors(...args) {
  const tsc = join(projectDir, 'node_modules/typescript/bin/tsc');
  const options = { cwd: projectDir, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, ...args], options);
  return status === 0 ? '' : `${stdout}${stderr}tsc ended with ${status}.`;
}

/** Each `{ name, isType }` that a TypeScript file exports. */
function exportsOf(file) {
  return parseAst(fs.readFileSync(file, 'utf8'), { lang: 'ts' }).body.flatMap((node) => {
    if (node.type === 'ExportDefaultDeclaration') return { name: 'default', isType: false };
    if (node.type === 'ExportAllDeclaration')
      return exportsOf(join(file, '..', node.source.value.replace(/js$/, 'ts')));
    if (node.type !== 'ExportNamedDeclaration') return [];
    const { declaration, specifiers } = node;
    const parts = declaration ? (declaration.declarations ?? [declaration]) : specifiers;
    return parts.map(({ id, exported, exportKind }) => ({
      name: (id ?? exported).name ?? exported.value,
      isType: node.exportKind === 'type' || exportKind === 'type',
    }));
  });
}

const entryPoints = Object.entries(released.exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({
    entryPoint: released.name + path.slice(1),
    declarations: join(releaseDir, types),
    exports: exportsOf(
      join(releaseDir, types.replace('dist/types', 'src').replace('.d.ts', '.ts')),
    ),
  }));

const releasedSources = fs
  .readdirSync(join(releaseDir, 'src'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => fs.readFileSync(join(releaseDir, 'src', name), 'utf8'));

function typeOf(namespace, { name, isType }) {
  if (!isType) return `(typeof ${namespace})['${name}']`;
  const generic = new RegExp(`export (type|interface) ${name}<`);
  const source = releasedSources.find((text) => generic.test(text));
  if (!source) return `${namespace}.${name}`;
  const { declaration } = parseAst(source, { lang: 'ts' }).body.find(
    (node) => node.declaration?.id?.name === name && node.declaration.typeParameters,
  );
  return `${namespace}.${name}<${declaration.typeParameters.params.map(() => 'any')}>`;
}

/** Writes a file that compiles only if the build lacks nothing of the entry point. */
function writeComparison({ entryPoint, declarations, exports }) {
  const file = `checks/${entryPoint.replaceAll('/', '-')}.ts`;
  const lines = [
    `import type * as Old from ${JSON.stringify(declarations.replace(/d\.ts$/, 'js'))};`,
    `import type * as New from '${entryPoint}';`,
    "import type { Lost, None } from './lost.js';",
    // That name is for Node's `require`, and TypeScript does not list it.
    ...exports
      .filter(({ name }) => name !== 'module.exports')
      .map(
        (each, index) =>
          `type _${index} = None<Lost<'${each.name}', ${typeOf('Old', each)}, ${typeOf('New', each)}>>;`,
      ),
  ];
  fs.writeFileSync(join(projectDir, file), lines.join('\n'));
  return file;
}

test.each(entryPoints)('$entryPoint exports every value', async ({ entryPoint, exports }) => {
  const values = exports.filter(({ isType }) => !isType).map(({ name }) => name);
  const module = await import(entryPoint);
  expect(values).not.toEqual([]);
  expect(values.filter((name) => module[name] === undefined)).toEqual([]);
});

test('every value and type is declared, with its members and options', () => {
  expect(typeErrors('-p', releaseDir, '--emitDeclarationOnly', '--noCheck')).toBe('');
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
  expect(typeErrors(...flags.split(' '), ...entryPoints.map(writeComparison))).toBe('');
});

const consumer = 'test/package/consumer';
const configs = fs.readdirSync(join(projectDir, consumer)).filter((name) => /^tsconfig/.test(name));

test.each(configs)("the consumer's program compiles with %s", (config) => {
  expect(typeErrors('-p', join(consumer, config))).toBe('');
});
