import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { sha256 } from '../../src/support/sha256.ts';

test("the portable SHA-256 is Node's, at every length around its padding", () => {
  for (const length of [...Array(200).keys(), 100_000]) {
    const bytes = Uint8Array.from({ length }, (_, index) => index * 37 + length);
    expect(sha256(bytes)).toBe(hash('sha256', bytes));
  }
});
