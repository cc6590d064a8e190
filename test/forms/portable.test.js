import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { createFlash, parseForm } from 'renderables/forms';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { fuzz } from '../support/index.js';

const post = (body, headers) => new Request('http://localhost/', { method: 'POST', body, headers });
const multipart = (text) => post(text, { 'content-type': 'multipart/form-data; boundary=b' });
const head = 'Content-Disposition: form-data; name="a"';

test("any bytes that the platform's own encoder sends arrive whole", async () => {
  const content = fc.array(fc.constantFrom(0, 10, 13, 45, 98, 255), { maxLength: 40 });
  const schema = z.object({ files: z.array(z.file()) });
  const property = fc.asyncProperty(
    fc.array(content, { minLength: 1, maxLength: 10 }),
    async (contents) => {
      const form = new FormData();
      for (const bytes of contents)
        form.append('files', new File([Uint8Array.from(bytes)], 'é.bin'));
      const { value } = await parseForm(post(form), schema);
      const read = async (file) => [...new Uint8Array(await file.arrayBuffer())];
      expect(await Promise.all(value.files.map(read))).toEqual(contents);
    },
  );
  await fc.assert(property, fuzz(50));
});

test.each([
  ['text around the parts', `before\r\n--b\r\n${head}\r\n\r\nx\r\n--b--\r\nafter`, 'x'],
  ['spaces after a boundary', `--b \t\r\n${head}\r\n\r\nx\r\n--b--`, 'x'],
  ['a folded header', '--b\r\ncontent-disposition: form-data;\r\n name=a\r\n\r\nx\r\n--b--', 'x'],
  [
    'a line that only starts like a boundary',
    `--b\r\n${head}\r\n\r\nx--b\r\n--bc\r\n--b--`,
    'x--b\n--bc',
  ],
  ['a part without content', `--b\r\n${head}\r\n\r\n--b--`, undefined],
  ['no parts', '--b--\r\n', undefined],
])('multipart with %s', async (_, body, expected) => {
  const { value } = await parseForm(multipart(body), z.object({ a: z.string().optional() }));
  expect(value.a?.replaceAll('\r', '')).toBe(expected);
});

test.each([
  ['headers that never end', `--b\r\n${head}\r\n--b--`],
  ['a part without headers', '--b\r\n\r\nx\r\n--b--'],
  ['no last boundary', `--b\r\n${head}\r\n\r\nx\r\n--b\r\n`],
])('multipart with %s is a 400', async (_, body) => {
  await expect(parseForm(multipart(body), z.object({}))).rejects.toMatchObject({ status: 400 });
});

test("a flash cookie's signature is HMAC-SHA-256, as Node computes it", () => {
  const secret = 'sixteen characters, é';
  const cookie = createFlash({ secret }).set('Grüße')['set-cookie'];
  const [, signed, signature] = /^(flash=[\w-]+)\.([\w-]+);/.exec(cookie);
  expect(signature).toBe(createHmac('sha256', secret).update(signed).digest('base64url'));
});
