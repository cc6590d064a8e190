// Runs beside a release's fixtures. Each snapshot is a test, so that setting one aside hides no other.
import { join, sep } from 'node:path';
import fs from 'fs-extra';
import { beforeAll, describe, expect, test } from 'vitest';
import { cli, projectDir } from '../test/support/index.js';

fs.writeFileSync(
  join(projectDir, 'copies.config.js'),
  `import { createEngine } from 'renderables';
  import { withDashboard } from 'renderables/dashboard';
  export default { engine: createEngine(withDashboard({ views: 'copies' })), previews: 'fixtures' };`,
);

const snapshots = fs
  .readdirSync(join(projectDir, 'fixtures'), { recursive: true })
  .filter((file) => /__snapshots__.*\.html$/.test(file))
  .map((file) => [
    file.replaceAll(sep, '/').replace(/__snapshots__\/|\.preview|\.html$/g, ''),
    join('fixtures', file),
  ]);

describe.each([
  ["the kit's templates", 'renderables.config.ts'],
  ['copied templates', 'copies.config.js'],
])('%s', (_, config) => {
  let reports;
  let summary;
  beforeAll(() => {
    const { stdout, stderr } = cli(projectDir, ['snapshot', '--config', config]);
    summary = stdout + stderr;
    reports = stdout.split(/^(?=(?:changed|new|obsolete|failed): |\d+ same, )/m);
  });

  test('every preview renders', () => {
    expect(reports.filter((report) => /^(?:new|obsolete|failed): /.test(report))).toEqual([]);
    const [, same, changed] = /^(\d+) same, (\d+) changed/m.exec(summary) ?? [];
    expect(Number(same) + Number(changed), summary).toBe(snapshots.length);
    expect(reports.filter((report) => report.startsWith('changed: '))).toHaveLength(
      Number(changed),
    );
  });

  test('the check finds no fault', () => {
    const { status, stdout, stderr } = cli(projectDir, ['check', '--config', config]);
    expect(status, stdout + stderr).toBe(0);
  });

  for (const [name, file] of snapshots) {
    test(name, () => {
      const change = reports.find((report) => report.startsWith(`changed: ${file}\n`));
      if (change) expect.fail(change);
    });
  }
});
