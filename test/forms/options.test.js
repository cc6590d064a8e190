import { createFlash, parseForm } from 'renderables/forms';
import { expect, test } from 'vitest';
import { z } from 'zod';

const secret = 'a secret that is long enough';
const post = (fields) =>
  new Request('http://localhost/', { method: 'POST', body: new URLSearchParams(fields) });

test('`*` in `keepSpaces` keeps the spaces of text at any depth, and still reads numbers', async () => {
  const schema = z.object({
    a: z.string(),
    rows: z.array(z.object({ b: z.string(), n: z.int() })),
  });
  const fields = { a: '  x\r\n', 'rows[0][b]': ' y ', 'rows[0][n]': ' 1 ' };
  const { value } = await parseForm(post(fields), schema, { keepSpaces: ['*'] });
  expect(value).toEqual({ a: '  x\r\n', rows: [{ b: ' y ', n: 1 }] });
});

test('a flash cookie is set and cleared on its `path`', () => {
  const flash = createFlash({ secret, path: '/admin', secure: true });
  const [pair, ...attributes] = flash.set('Saved.')['set-cookie'].split('; ');
  expect(attributes).toEqual(['Path=/admin', 'Max-Age=300', 'HttpOnly', 'SameSite=Lax', 'Secure']);
  const headers = { cookie: `flash=of-another-path; ${pair}` };
  expect(flash.take(new Request('http://localhost/admin', { headers }))).toMatchObject({
    messages: [{ text: 'Saved.' }],
    headers: { 'set-cookie': 'flash=; Path=/admin; Max-Age=0; HttpOnly; SameSite=Lax; Secure' },
  });
  for (const path of ['admin', '/a; Domain=b'])
    expect(() => createFlash({ secret, path })).toThrow('`path` takes');
});
