import { availableParallelism } from 'node:os';
import { join, relative, sep } from 'node:path';
import { startVitest } from 'vitest/node';

const describeErrors = (errors) =>
  errors
    .map(({ message, diff, stacks = [] }) => {
      const place = stacks.find(({ file }) => !file.includes('node_modules'));
      const at = place && `at ${place.file.split('/').at(-1)}:${place.line}`;
      return [message.slice(0, 2000), diff?.slice(0, 2000), at].filter(Boolean).join('\n');
    })
    .join('\n');

/**
 * Runs the tests in a folder. Gives `tests`, each `{ name, file, title, state, detail }`, and
 * `crashes`, the errors that belong to no test. `label` goes before each name.
 */
export async function runTests(dir, { label = '', filters = [], ...options }) {
  const fileOf = (module) => relative(dir, module.moduleId).replaceAll(sep, '/');
  const onTestModuleEnd = (module) =>
    console.log(
      `  ${label}${fileOf(module)} (${Math.ceil(module.diagnostic().duration / 1000)} s)`,
    );
  const vitest = await startVitest('test', filters, {
    root: dir,
    config: false,
    watch: false,
    silent: true,
    passWithNoTests: true,
    reporters: [{ onTestModuleEnd }],
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 300_000,
    server: { deps: { external: [new RegExp(join(dir, 'dist/').replace(/\W/g, '\\$&'))] } },
    ...options,
  });
  await vitest.close();

  const tests = [];
  const crashes = vitest.state.getUnhandledErrors().map((error) => describeErrors([error]));
  for (const module of vitest.state.getTestModules()) {
    const file = fileOf(module);
    for (const suite of [module, ...module.children.allSuites()]) {
      if (suite.errors().length > 0)
        crashes.push(`${label}${file}\n${describeErrors(suite.errors())}`);
    }
    const uses = new Map();
    for (const test of module.children.allTests()) {
      const use = (uses.get(test.fullName) ?? 0) + 1;
      uses.set(test.fullName, use);
      const { state, errors = [] } = test.result();
      const name = `${label}${file} > ${test.fullName}${use > 1 ? ` (${use})` : ''}`;
      tests.push({ name, file, title: test.name, state, detail: describeErrors(errors) });
    }
  }
  return { tests, crashes };
}
