import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { app, bundle } from '../support/app.js';
import { projectDir } from '../support/index.js';
import { outputOf, tourApp } from '../support/tour.js';

const FORMATS = [
  ['esm', 'app.mjs'],
  ['cjs', 'app.cjs'],
];

test('a built app does all that the unbuilt one does, minified and far from node_modules', () => {
  const { dir, expected } = tourApp();
  expect(expected).toMatchObject({
    page: expect.stringContaining('&lt;ANN&gt;'),
    fragment: expect.stringMatching(/^<p id="greeting">/),
    streamed: expect.stringMatching(/WAIT.*<script data-stream nonce="n">.*LATE/s),
    error: {
      file: 'views/greeting.hbs',
      line: 2,
      column: 3,
      reason: '{{shout name}} threw: too loud',
    },
    cached: [1, 1, 2].map((count) => expect.stringContaining(`LOAD ${count}`)),
    forms: ['Zoë', 'é', { age: 7 }, [{ kind: 'success', text: 'Saved.' }]],
  });
  expect(new Set(expected.assets.map(([, status]) => status))).toEqual(new Set([200]));

  const withoutEval = [process.execPath, '--disallow-code-generation-from-strings'];
  for (const [format, name] of FORMATS) {
    const { file } = bundle(join(dir, 'built.js'), name, {
      format,
      platform: 'node',
      minify: true,
    });
    expect(JSON.parse(outputOf(file, withoutEval))).toEqual(expected);
  }
});

test.each(FORMATS)('an app without a build runs from a bundle too, as %s', (format, name) => {
  const dir = app({
    'app.js': `import { createEngine } from 'renderables';
      import { Badge, withAdmin } from 'renderables/admin';
      import 'renderables/express';
      import 'renderables/forms';
      import { respond } from 'renderables/http';
      const engine = createEngine({ templates: { t: '<a href="{{u}}">{{@scripts}}' }, assets: { dirs: [] } });
      const root = { template: 't', data: { u: 'javascript:x' }, layout: 't', scripts: ['renderables/client.js'] };
      respond(engine, new Request('http://localhost/'), root)
        .then((response) => response.text())
        .then(console.log)
        .then(() => createEngine(withAdmin()).renderPartial(Badge('new')))
        .catch((error) => console.log(error.message));`,
  });
  const output = outputOf(bundle(join(dir, 'app.js'), name, { format, platform: 'node' }).file);
  expect(output).toMatch(
    /^<a href="about:invalid"><script src="\/assets\/renderables\/client\.\w{10}\.js"/,
  );
  expect(output).toContain('in a bundle, use `renderables build`');
});

test.each([
  ['app.cjs', { format: 'cjs', platform: 'node' }],
  ['app.mjs', { format: 'esm', platform: 'browser' }],
  [
    'app.mjs',
    { format: 'esm', platform: 'node', alias: { yaml: './node_modules/yaml/browser/index.js' } },
  ],
])('`yaml` works in %s bundled with %j', (name, options) => {
  const dir = app({
    'app.js': `import { yaml } from 'renderables/http';
      yaml({ a: 'b' }).then((response) => response.text()).then(console.log);`,
  });
  expect(outputOf(bundle(join(dir, 'app.js'), name, options).file)).toBe('a: b\n\n');
});

const FOR_BROWSERS = { format: 'esm', platform: 'browser', minify: true };

test.each(['runtime', 'http', 'forms', 'admin', 'resources', 'dashboard', 'hono'])(
  'renderables/%s bundles without Node, a parser or `new Function`',
  (entry) => {
    const { file } = bundle(join(projectDir, `dist/${entry}.js`), 'out.js', FOR_BROWSERS);
    expect(fs.readFileSync(file, 'utf8')).not.toMatch(/new Function|OPEN_ENDBLOCK|from ?"node:/);
  },
);
