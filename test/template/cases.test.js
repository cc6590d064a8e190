// Each file below cases/ is one test, run both unbuilt and built. Its keys:
//   template, partials   the template `main`, and others by name
//   data, locals         `data` is sample.js unless given
//   options              the engine's
//   html, or error       the output; or the error's members, with `says` for a part of its message
//   like: handlebars     Handlebars gives the same output, whichever the `escaping`, or fails too
import { join } from 'node:path';
import fs from 'fs-extra';
import { createEngine } from 'renderables';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { builtEngine } from '../support/built.js';
import { both, helpers, outcome } from '../support/reference.js';
import { sample } from './sample.js';

const dir = join(import.meta.dirname, 'cases');
const files = fs.readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.yaml'));

function expectResult(result, { html, error }) {
  if (html !== undefined) return expect(result).toEqual({ html });
  const { says = '', ...members } = error;
  expect(result.error).toMatchObject({ name: 'RenderError', ...members });
  expect(result.error.message).toContain(says);
}

test.each(files.sort())('%s', async (file) => {
  const given = parse(fs.readFileSync(join(dir, file), 'utf8'));
  const {
    template,
    partials,
    data = sample,
    locals,
    options,
    like,
    html,
    error,
    ...unknown
  } = given;
  expect(unknown).toEqual({});
  const expected = { html, error };
  if (like === 'handlebars') {
    const { theirs } = await both(template, data, { partials });
    expect(theirs.error === undefined).toBe(error === undefined);
    expected.html = theirs.html;
  }
  const templates = { main: template, ...partials };
  for (const escaping of like ? ['contextual', 'html'] : [undefined]) {
    for (const create of [createEngine, builtEngine]) {
      const render = () =>
        create({ helpers, escaping, ...options, templates }).renderTemplate('main', data, {
          locals,
        });
      expectResult(await outcome(render), expected);
    }
  }
});
