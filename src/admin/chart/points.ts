import type { Locals } from '../../index.js';
import { classify } from '../../values/datum/classify.js';
import { toNumber } from '../../values/datum/convert.js';
import { type Datum, shownText } from '../../values/datum/show.js';
import { parseTimestamp } from '../../values/time.js';

export type ChartPoint = {
  /** A number of any kind, such as a SQL decimal. `null` leaves a gap. */
  value: Datum;
} & (
  | {
      /** A Date, milliseconds since 1970, or ISO 8601 text, which is UTC unless it names an offset. */
      time: Datum;
    }
  | { category: Datum }
);

export interface Point {
  /** Milliseconds since 1970, or the place of its category. */
  at: number;
  value: number | null;
}

export interface Placed {
  /** Each series' points, from left to right. */
  series: Point[][];
  categories?: string[];
  /** The times are calendar days, which are the same in every zone. */
  areDays?: boolean;
}

function toMilliseconds(time: unknown): number {
  const value = classify(time);
  if (value.kind === 'instant') return value.date.getTime();
  const written = value.kind === 'text' ? parseTimestamp(value.text) : Number.NaN;
  return Number.isNaN(written) ? toNumber(time) : written;
}

function pointAt(at: number, given: Datum): Point {
  const value = toNumber(given);
  return { at, value: Number.isFinite(value) ? value : null };
}

const inOrder = (points: Point[]): Point[] =>
  points.filter(({ at }) => Number.isFinite(at)).sort((a, b) => a.at - b.at);

type Given = ReadonlyArray<ReadonlyArray<{ value: Datum; time?: Datum; category?: Datum }>>;

/** Categories stand in the order given. A name that one series has twice, as two artists may, stands twice. */
function byCategory(given: Given, locals: Locals): Placed {
  const categories: string[] = [];
  const places = new Map<string, number>();
  const series = given.map((points) => {
    const seen = new Map<string, number>();
    return points.map(({ category, value }) => {
      const name = shownText(category, locals) || '–';
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = `${seen.get(name)} ${name}`;
      if (!places.has(key)) places.set(key, categories.push(name) - 1);
      return pointAt(places.get(key) as number, value);
    });
  });
  return { categories, series: series.map(inOrder) };
}

export function placed(label: string, given: Given, locals: Locals): Placed {
  const all = given.flat();
  const timed = all.filter((point) => 'time' in point);
  if (timed.length === 0) return byCategory(given, locals);
  if (all.some((point) => 'category' in point && !('time' in point)))
    throw new TypeError(
      `The chart "${label}" mixes points that have a \`time\` and a \`category\`.`,
    );
  return {
    series: given.map((points) =>
      inOrder(points.map(({ time, value }) => pointAt(toMilliseconds(time), value))),
    ),
    areDays: timed.every(({ time }) => typeof time === 'string' && /^\d{4}-\d\d-\d\d$/.test(time)),
  };
}

const MAX_BUCKETS = 400;

/** Keeps the lowest and highest of each stretch, so that no spike or gap is lost. */
export function thinned(points: Point[]): Point[] {
  const size = Math.ceil(points.length / MAX_BUCKETS);
  if (size <= 2) return points;
  return Array.from({ length: Math.ceil(points.length / size) }, (_, index) => {
    const bucket = points.slice(index * size, (index + 1) * size);
    const sorted = bucket
      .filter(({ value }) => value !== null)
      .sort((a, b) => Number(a.value) - Number(b.value));
    const kept = [sorted[0], sorted.at(-1), bucket.find(({ value }) => value === null)];
    return bucket.filter((point) => kept.includes(point));
  }).flat();
}
