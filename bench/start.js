// What building ahead gains: the time to the first page, the size to ship, and the speed afterwards.
import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import fs from 'fs-extra';
import Handlebars from 'handlebars';
import { templates } from './engines/monitor-view.js';
import { sources } from './engines/sources.js';
import { makeRows, monitor } from './lib/data.js';
import { assertSameHtml, inChild, median, printTable, race } from './lib/measure.js';

const project = join(import.meta.dirname, '..');
const dir = fs.mkdtempSync(join(tmpdir(), 'renderables-start-'));
process.on('exit', () => fs.removeSync(dir));
const write = (name, text) => {
  fs.outputFileSync(join(dir, name), text);
  return join(dir, name);
};
function bundled(entry, platform = 'node') {
  const options = { bundle: true, minify: true, format: 'esm', platform, write: false };
  return buildSync({ entryPoints: [entry], ...options }).outputFiles[0].text;
}

fs.ensureSymlinkSync(project, join(dir, 'node_modules/renderables'));
fs.ensureSymlinkSync(
  join(project, 'node_modules/handlebars'),
  join(dir, 'node_modules/handlebars'),
);
fs.copySync(join(import.meta.dirname, 'engines'), join(dir, 'engines'));
write('package.json', '{ "type": "module" }');
for (const [name, source] of Object.entries(templates)) write(`views/${name}.hbs`, source);
const command = [join(project, 'dist/bin.js'), 'build', '--views', 'views', '--out', 'views.js'];
execFileSync(process.execPath, command, { cwd: dir });

const ours = (name, setup) =>
  write(
    name,
    `import { MonitorView } from './engines/monitor-view.js';
    ${setup}
    export const page = (monitor) => engine.render(MonitorView(monitor));
    export const table = (rows) => engine.renderTemplate('table', { rows });`,
  );
const unbuilt = ours(
  'unbuilt.js',
  `import { createEngine } from 'renderables';
  const engine = createEngine({ views: new URL('views', import.meta.url) });`,
);
const built = ours(
  'built.js',
  `import { createEngine } from 'renderables/runtime';
  import compiled from './views.js';
  const engine = createEngine({ compiled });`,
);
const specs = Object.entries(sources).map(
  ([name, source]) => `${name}: Handlebars.template(${Handlebars.precompile(source)})`,
);
const precompiled = write(
  'precompiled.js',
  `import Handlebars from 'handlebars/runtime.js';
  const all = { ${specs.join(', ')} };
  Handlebars.registerPartial(all);
  export const page = (monitor) => all.layout({ ...monitor, body: all.monitor(monitor) });`,
);

const apps = {
  renderables: unbuilt,
  'renderables, built': built,
  'renderables, built and bundled': write('built.bundle.js', bundled(built)),
  handlebars: join(dir, 'engines/handlebars.js'),
  'handlebars, precompiled': precompiled,
  'handlebars, precompiled and bundled': write('precompiled.bundle.js', bundled(precompiled)),
};
const names = Object.keys(apps);
const rounds = Array.from({ length: 21 }, () =>
  Object.fromEntries(names.map((name) => [name, inChild('first-page.js', apps[name])])),
);
assertSameHtml(Object.fromEntries(names.map((name) => [name, rounds[0][name].html])));
printTable(
  'Time to import, and to render MonitorView once, in a new process',
  ['', 'first page'],
  names.map((name) => [
    name,
    `${median(rounds.map((round) => round[name].milliseconds)).toFixed(1)} ms`,
  ]),
);

const kilobytes = (entry) => `${(gzipSync(bundled(entry, 'browser')).length / 1000).toFixed(1)} kB`;
printTable(
  'Bundled, minified and gzipped',
  ['', 'size'],
  [['renderables/runtime', kilobytes(join(project, 'dist/runtime.js'))]],
);

const loaded = {
  unbuilt: await import(pathToFileURL(unbuilt)),
  built: await import(pathToFileURL(apps['renderables, built and bundled'])),
};
const timesOf = (workload, input) =>
  race({
    unbuilt: () => loaded.unbuilt[workload](input),
    built: () => loaded.built[workload](input),
  });
const times = [await timesOf('table', makeRows(200)), await timesOf('page', monitor)];
printTable(
  'Time per render',
  ['', '200 rows', 'MonitorView'],
  Object.keys(loaded).map((name) => [
    name,
    ...times.map((one) => `${one[name].toPrecision(3)} µs`),
  ]),
);
