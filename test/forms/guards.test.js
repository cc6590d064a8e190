import { assertSameOrigin, createFlash } from 'renderables/forms';
import { afterEach, describe, expect, test, vi } from 'vitest';

const request = (headers, method = 'POST') =>
  new Request('https://site.example/', { method, headers });

test.each([
  [{}, true],
  [{ 'sec-fetch-site': 'same-origin', origin: 'https://public-name.example' }, true],
  [{ 'sec-fetch-site': 'none' }, true],
  [{ origin: 'https://site.example' }, true],
  [{ 'sec-fetch-site': 'cross-site', origin: 'https://friend.example' }, true],
  [{ 'sec-fetch-site': 'cross-site', origin: 'https://site.example' }, false],
  [{ 'sec-fetch-site': 'same-site' }, false],
  [{ origin: 'https://site.example:8443' }, false],
  [{ origin: 'https://site.example.other.example' }, false],
  [{ origin: 'null' }, false],
])('a post with %j is allowed: %s', (headers, isAllowed) => {
  const check = (method) => () =>
    assertSameOrigin(request(headers, method), { trustedOrigins: ['https://friend.example'] });
  expect(check('GET')).not.toThrow();
  if (isAllowed) expect(check('POST')).not.toThrow();
  else expect(check('DELETE')).toThrow(expect.objectContaining({ status: 403 }));
});

test.each([{}, { 'sec-fetch-site': 'cross-site' }])(
  'a hidden origin is blamed on the policy, with %j',
  (headers) => {
    const check = () => assertSameOrigin(request({ ...headers, origin: 'null' }));
    expect(check).toThrow('Referrer-Policy: no-referrer');
    expect(check).not.toThrow('trustedOrigins');
  },
);

describe('flash', () => {
  afterEach(() => vi.useRealTimers());
  const secret = 'a secret that is long enough';
  const flash = createFlash({ secret });
  const cookieOf = (headers) => headers['set-cookie'].split(';')[0];
  const take = (cookie, reader = flash) => reader.take(request({ cookie: `a=1; ${cookie}` }));

  test('messages arrive once', () => {
    const { messages, headers } = take(
      cookieOf(flash.set('Zoë; <b>', { text: 'Careful', kind: 'warning' })),
    );
    expect(messages).toEqual([
      { kind: 'success', text: 'Zoë; <b>' },
      { kind: 'warning', text: 'Careful' },
    ]);
    expect(headers['set-cookie']).toMatch(/^flash=; Path=\/; Max-Age=0; HttpOnly/);
    expect(take('b=2')).toEqual({ messages: [], headers: {} });
  });

  test('a forged, foreign or old cookie gives nothing; an earlier secret still works', () => {
    const cookie = cookieOf(flash.set('Saved'));
    const other = 'another secret, also long';
    expect(take(cookie, createFlash({ secret: [other, secret] })).messages).toHaveLength(1);
    expect(take(cookie, createFlash({ secret: other })).messages).toEqual([]);
    for (const forged of [cookie.replace('=e', '=f'), 'flash=x.y', 'flash=%'])
      expect(take(forged).messages).toEqual([]);
    vi.useFakeTimers({ now: Date.now() + 301_000 });
    expect(take(cookie).messages).toEqual([]);
  });

  test('a weak secret and an oversized message are refused', () => {
    expect(() => createFlash({ secret: 'short' })).toThrow('16 characters');
    expect(() => flash.set('x'.repeat(4000))).toThrow('Shorten them');
  });
});
