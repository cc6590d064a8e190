// Builds a clean dist/: types from tsc, and bundles, since Node takes a millisecond for each module.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const tsc = ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'];
const { status } = spawnSync(process.execPath, tsc, { stdio: ['ignore', 2, 2] });
if (status !== 0) process.exit(status ?? 1);

const { exports, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports)
  .filter((entry) => entry.types)
  .map((entry) => [
    entry.default.replace(/^.\/dist\/|\.js$/g, ''),
    entry.types.replace('dist/types', 'src').replace('.d.ts', '.ts'),
  ]);

const isPackage = (id) => !/^(?:\.|\/|src\/|[a-z]:\\)/i.test(id);

// Packages that go into dist/. As CommonJS they are a third of the time to a first page.
const PARSER = 'handlebars/dist/cjs/handlebars/compiler/base.js';
const INLINED = {
  [PARSER]: resolve('node_modules', PARSER),
  'fastest-levenshtein': resolve('node_modules/fastest-levenshtein/esm/mod.js'),
};

const textOf = (file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

// Two installs from git can have one version number and still not understand each other's builds.
const generating = createHash('sha256');
for (const dir of ['src/html', 'src/runtime', 'src/compiler']) {
  const files = readdirSync(dir, { recursive: true }).map((file) => file.replaceAll('\\', '/'));
  for (const file of files.filter((name) => name.endsWith('.ts')).sort())
    generating.update(textOf(`${dir}/${file}`));
}
const define = {
  CODE_VERSION: JSON.stringify(`${version}+${generating.digest('hex').slice(0, 8)}`),
  CLIENT_SOURCE: JSON.stringify(textOf('scripts/client/client.js')),
};

await build({
  transform: { define },
  input: {
    ...Object.fromEntries(entries),
    bin: 'src/cli/bin.ts',
    gallery: 'src/cli/gallery/worker.ts',
  },
  platform: 'node',
  resolve: { alias: INLINED },
  external: (id) => !(id in INLINED) && isPackage(id),
  output: {
    dir: 'dist',
    chunkFileNames: 'chunk-[name].js',
    // Each group takes what it imports too, so that an engine loads few files. What portable entry
    // points share with the last must be in an earlier one, or they would import Node with it.
    codeSplitting: {
      groups: [
        {
          name: 'core',
          test: /src[\\/](?:engine[\\/]built|runtime[\\/].*|common|support[\\/][\w-]+-file)\.ts$/,
          priority: 3,
        },
        { name: 'turbo', test: /src[\\/]html[\\/]turbo-markup\.ts$/, priority: 2 },
        { name: 'files', test: /src[\\/]engine[\\/]files\.ts$/, priority: 1 },
      ],
    },
  },
});
chmodSync('dist/bin.js', 0o755);

// What `npm start` and `npm run shop` run. They import the package by name, and are not published.
for (const [example, file] of [
  ['dashboard', 'dist/server.js'],
  ['shop', 'dist/shop.js'],
]) {
  const input = `./examples/${example}/main.ts`;
  await build({ input, platform: 'node', external: isPackage, output: { file } });
}

// The kit needs one file of Bootstrap's nine megabytes. It keeps its licence header.
const bootstrap = readFileSync('node_modules/bootstrap/dist/css/bootstrap.min.css', 'utf8');
mkdirSync('dist/vendor');
writeFileSync('dist/vendor/bootstrap.css', bootstrap.replace(/\/\*# sourceMappingURL.*/, ''));

for (const name of ['bootstrap', ...Object.keys(INLINED).map((id) => id.split('/')[0])]) {
  const licence = readdirSync(`node_modules/${name}`).find((file) => file.startsWith('LICENSE'));
  copyFileSync(`node_modules/${name}/${licence}`, `dist/${name}.LICENSE`);
}
