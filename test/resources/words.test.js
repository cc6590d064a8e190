import { join } from 'node:path';
import fs from 'fs-extra';
import { wordFor } from 'renderables/admin';
import { expect, test } from 'vitest';
import { WORDS } from '../../src/resources/words/index.ts';
import { projectDir } from '../support/index.js';

const sources = ['src/resources', 'views/resources'].flatMap((dir) =>
  fs
    .readdirSync(join(projectDir, dir), { recursive: true })
    .filter((name) => /\.(?:ts|hbs)$/.test(name))
    .map((name) => fs.readFileSync(join(projectDir, dir, name), 'utf8')),
);
const used = new Set(sources.join('').match(/(?<=\bsay\(\s*')[^']+|(?<=wordFor ")[^"]+/g));
const blanksIn = (text) => text.match(/\{\w+\}/g)?.sort();

test.each(['de', 'fr', 'es', 'zh'])(
  '%s has every word, with its blanks, and no other',
  (locale) => {
    const own = WORDS[locale];
    const isInKit = (text) => wordFor({ locale }, text) !== text || text === 'No';
    expect([...used].filter((text) => !(text in own) && !isInKit(text))).toEqual([]);
    expect(Object.keys(own).filter((text) => !used.has(text))).toEqual([]);
    for (const [text, translation] of Object.entries(own))
      expect(blanksIn(translation), text).toEqual(blanksIn(text));
  },
);
