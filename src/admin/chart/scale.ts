export const percent = (part: number, whole: number): number =>
  whole ? Math.round((part / whole) * 10_000) / 100 : 50;

/** Spreading a long list into `Math.min` would overflow the stack. */
export const extent = (values: readonly number[]): [low: number, high: number] => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

/** Round numbers that span the values. */
export function ticksFor(values: readonly number[]): number[] {
  const [low, high] = extent(values);
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(low / step) - Number(low === high);
  const count = Math.min(Math.ceil(high / step) + Number(low === high) - first + 1, 12);
  return Array.from({ length: count }, (_, index) =>
    Number(((first + index) * step).toPrecision(15)),
  );
}
