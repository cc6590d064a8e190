import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fs from 'fs-extra';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { projectDir } from '../support/index.js';
import { adminOn, SHOP } from '../support/resources.js';

const manifest = (dir) => fs.readJsonSync(join(projectDir, dir, 'package.json'));

test.for(['kysely', 'pg', 'mysql2'])('the range of %s starts at the oldest tested', (name) => {
  const { version } = manifest(`node_modules/${name}-oldest`);
  expect(manifest('.').peerDependencies[name]).toBe(`>=${version.replace(/(?:\.0)+$/, '')}`);
});

test('the tests, the package and child processes have the Kysely of their project', async ({
  task,
}) => {
  const name = task.file.projectName.startsWith('oldest') ? 'kysely-oldest' : 'kysely';
  const script = "console.log(import.meta.resolve('kysely'))";
  const resolved = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: projectDir,
    encoding: 'utf8',
  });
  expect(resolved).toContain(`/node_modules/${name}/`);
  expect((await import(resolved.trim())).sql).toBe(sql);

  const stacks = [];
  const plugin = {
    transformQuery({ node }) {
      stacks.push(new Error().stack);
      return node;
    },
    transformResult: async ({ result }) => result,
  };
  const { get } = await adminOn(SHOP, {}, { kysely: { plugins: [plugin] } });
  await get('/album');
  expect([...new Set(stacks.join().match(/(?<=node_modules\/)kysely(?:-oldest)?(?=\/)/g))]).toEqual(
    [name],
  );
});
