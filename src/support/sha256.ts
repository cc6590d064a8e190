// FIPS 180-4, for runtimes whose only SHA-256 is asynchronous. It never sees a secret, and a library's
// would take a tenth of the runtime's size.

/** The first 32 bits of the fraction of each prime's root, from which all the constants are made. */
function fractions(count: number, root: (n: number) => number): Int32Array {
  const primes: number[] = [];
  for (let n = 2; primes.length < count; n++)
    if (primes.every((prime) => n % prime !== 0)) primes.push(n);
  return Int32Array.from(primes, (prime) => (root(prime) % 1) * 2 ** 32);
}

let rounds: Int32Array | undefined;

const rotate = (word: number, by: number): number => (word >>> by) | (word << (32 - by));

type State = [number, number, number, number, number, number, number, number];

export function sha256(bytes: Uint8Array): string {
  const padded = new Uint8Array(Math.ceil((bytes.length + 9) / 64) * 64);
  const view = new DataView(padded.buffer);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(bytes.length) * 8n);

  rounds ??= fractions(64, Math.cbrt);
  const words = new Int32Array(64);
  const word = (index: number): number => words[index] as number;
  let state = [...fractions(8, Math.sqrt)] as State;
  for (let start = 0; start < padded.length; start += 64) {
    let [a, b, c, d, e, f, g, h] = state;
    for (let i = 0; i < 64; i++) {
      if (i < 16) {
        words[i] = view.getInt32(start + i * 4);
      } else {
        const x = word(i - 15);
        const y = word(i - 2);
        const mixed =
          (rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3)) + (rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10));
        words[i] = word(i - 16) + word(i - 7) + mixed;
      }
      const choice = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
      const majority =
        (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      const sum = h + choice + (rounds[i] as number) + word(i);
      [a, b, c, d, e, f, g, h] = [(sum + majority) | 0, a, b, c, (d + sum) | 0, e, f, g];
    }
    state = [a, b, c, d, e, f, g, h].map((value, i) => (value + (state[i] as number)) | 0) as State;
  }
  return state.map((value) => (value >>> 0).toString(16).padStart(8, '0')).join('');
}
