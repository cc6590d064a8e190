import { join, relative } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { app } from './support/app.js';
import { blocksOf, followExamples } from './support/examples.js';
import { projectDir } from './support/index.js';

const pages = fs.readdirSync(join(projectDir, 'docs')).filter((name) => name.endsWith('.md'));

describe.each(['README.md', ...pages.map((name) => `docs/${name}`)])('%s', (name) => {
  const file = join(projectDir, name);
  const blocks = blocksOf(file);

  test.runIf(blocks.some(({ language }) => language === 'console'))(
    'its examples print what it says',
    () => followExamples(file, app()),
  );

  test('its links lead somewhere', () => {
    const prose = fs.readFileSync(file, 'utf8').replace(/^```[\s\S]*?^```$/gm, '');
    for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      expect(
        relative(projectDir, join(file, '..', path || name.replace('docs/', ''))),
        'only these are in the package',
      ).toMatch(/^(?:docs|README)\b/);
      const target = fs.readFileSync(path ? join(file, '..', path) : file, 'utf8');
      const anchors = [...target.matchAll(/^#+ (.*)/gm)].map(([, text]) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      expect(['', ...anchors], path).toContain(anchor);
    }
  });

  test('it has no code that is not run', () => {
    expect(
      blocks.filter(
        ({ language, title }) => !title && !['console', 'sh', 'text'].includes(language),
      ),
    ).toEqual([]);
  });
});

test('the API page names every export and error code', async () => {
  const api =
    fs.readFileSync(join(projectDir, 'docs/api.md'), 'utf8') +
    fs.readFileSync(join(projectDir, 'docs/dashboard.md'), 'utf8');
  const { exports } = fs.readJsonSync(join(projectDir, 'package.json'));
  const modules = await Promise.all(
    Object.values(exports)
      .filter(({ types }) => types)
      .map((entry) => import(join(projectDir, entry.default))),
  );
  const codes = fs
    .readFileSync(join(projectDir, 'src/errors.ts'), 'utf8')
    .match(/(?<=\| ')[A-Z_]+/g);
  expect(
    [...modules.flatMap(Object.keys), ...codes].filter(
      (name) => !new RegExp(`\\b${name}\\b`).test(api),
    ),
  ).toEqual([]);
});
