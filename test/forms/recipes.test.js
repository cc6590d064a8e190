import { join } from 'node:path';
import vine from '@vinejs/vine';
import fs from 'fs-extra';
import { parseForm } from 'renderables/forms';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { projectDir } from '../support/index.js';

const recipes = fs
  .readFileSync(join(projectDir, 'docs/forms.md'), 'utf8')
  .split('| rule | schema | passes | fails |\n')[1]
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.slice(2, -2).split(' | '));

function schemaOf(cell) {
  const code = cell.slice(1, -1);
  const library = code.split('.')[0];
  const form = code.startsWith(`${library}.object(`) ? code : `${library}.object({ a: ${code} })`;
  return new Function(
    'z',
    'v',
    'vine',
    `return ${library === 'vine' ? `vine.create(${form})` : form}`,
  )(z, v, vine);
}

function requestOf(cell) {
  const [, name, type, size] = /^a file `(.+)`, `(.+)`, (\d+) byte/.exec(cell) ?? [];
  const body = name ? new FormData() : new URLSearchParams(cell.slice(1, -1));
  if (name) body.append('a', new File([Buffer.alloc(Number(size))], name, { type }));
  return new Request('http://localhost/', { method: 'POST', body });
}

test.each(recipes)('%s', async (_, code, passes, fails) => {
  expect(await parseForm(requestOf(passes), schemaOf(code))).toMatchObject({ ok: true });
  const { errors } = await parseForm(requestOf(fails), schemaOf(code));
  expect(Object.keys(errors)).toEqual([expect.stringMatching(/^a\b/)]);
});
