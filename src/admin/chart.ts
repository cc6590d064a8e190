import type { Renderable } from '../index.js';
import { classify } from './values/classify.js';
import { numberOf } from './values/number.js';
import type { Datum } from './values/show.js';
import { timestampOf } from './values/time-text.js';
import type { Tone } from './widgets.js';

export interface ChartPoint {
  /** A Date, milliseconds since 1970, or ISO 8601 text, which is UTC unless it names an offset. */
  time: Datum;
  /** A number of any kind, such as a SQL decimal. `null` leaves a gap. */
  value: Datum;
}

export interface ChartOptions {
  label: string;
  points: readonly ChartPoint[];
  /** Dashed lines across the chart. */
  thresholds?: ReadonlyArray<{ label: string; value: number; tone?: Tone }>;
}

interface Point {
  time: number;
  value: number | null;
}

const MAX_BUCKETS = 400;
const DAY = 86_400_000;

function millisecondsOf(time: unknown): number {
  const value = classify(time);
  if (value.kind === 'instant') return value.date.getTime();
  const written = value.kind === 'text' ? timestampOf(value.text) : Number.NaN;
  return Number.isNaN(written) ? numberOf(time) : written;
}

/** Keeps the lowest and highest of each stretch, so that no spike or gap is lost. */
function thinned(points: Point[]): Point[] {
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

/** Round numbers that span the values. */
function ticksFor(values: number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(low / step) - Number(low === high);
  const count = Math.min(Math.ceil(high / step) + Number(low === high) - first + 1, 12);
  return Array.from({ length: count }, (_, index) =>
    Number(((first + index) * step).toPrecision(15)),
  );
}

/** A line over time, drawn on the server as SVG. A script only adds the reading under the pointer. */
export function Chart({ label, points: given, thresholds = [] }: ChartOptions): Renderable {
  const all = given
    .map(({ time, value }) => ({ time: millisecondsOf(time), value: numberOf(value) }))
    .map(({ time, value }) => ({ time, value: Number.isFinite(value) ? value : null }))
    .filter(({ time }) => Number.isFinite(time))
    .sort((a, b) => a.time - b.time);
  const points = thinned(all);
  const values = points.flatMap(({ value }) => value ?? []);
  const node = { name: 'Chart', template: 'admin/chart', scripts: ['admin/chart.js'] };
  if (values.length === 0) return { ...node, data: { label } };

  const levels = thresholds
    .map((level) => ({ ...level, value: numberOf(level.value) }))
    .filter(({ value }) => Number.isFinite(value));
  const ticks = ticksFor([...values, ...levels.map(({ value }) => value)]);
  const [bottom, top] = [ticks[0] as number, ticks.at(-1) as number];
  const [start, end] = [all[0]?.time as number, all.at(-1)?.time as number];
  const percent = (part: number, whole: number): number =>
    whole ? Math.round((part / whole) * 10_000) / 100 : 50;
  const x = (time: number): number => percent(time - start, end - start);
  const y = (value: number): number => percent(top - value, top - bottom);
  // `h0` makes a point between two gaps show as a dot.
  const path = points
    .map(({ time, value }, index) => {
      const isFirst = typeof points[index - 1]?.value !== 'number';
      return value === null
        ? ''
        : `${isFirst ? 'M' : 'L'}${x(time)} ${y(value)}${isFirst ? 'h0' : ''}`;
    })
    .join('');
  const anchors = start === end ? ['middle'] : ['start', 'middle', 'end'];

  return {
    ...node,
    data: {
      label,
      path,
      points: points.flatMap(({ time, value }) =>
        value === null ? [] : [[x(time), y(value), time, value]],
      ),
      summary: {
        low: Math.min(...values),
        high: Math.max(...values),
        last: all.findLast(({ value }) => value !== null)?.value,
      },
      ticks: ticks.map((value) => ({ value, y: y(value) })),
      times: anchors.map((anchor, index) => {
        const time = start + ((end - start) * index) / 2;
        return { anchor, time, x: x(time) };
      }),
      isLong: end - start > 7 * DAY,
      thresholds: levels.map(({ tone = 'danger', ...level }) => ({
        ...level,
        tone,
        y: y(level.value),
      })),
    },
  };
}
