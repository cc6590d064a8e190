import { type Placed, type Point, thinned } from './points.js';
import { extent, percent, ticksFor } from './scale.js';

export interface Drawing extends Placed {
  isBar: boolean;
  names: { label: string; classes: string }[];
  levels: { label: string; value: number; tone: string }[];
  format: Intl.NumberFormatOptions;
  locale: string | undefined;
}

const DAY = 86_400_000;

/** How much of its place a group of bars fills. */
const BARS_SHARE = 0.75;

/** The letters that fit below a plot on a phone. */
const AXIS_LETTERS = 36;

export const valuesIn = (series: Point[][]): number[] =>
  series.flat().flatMap(({ value }) => value ?? []);

const lettersIn = (texts: string[]): number =>
  extent(texts.map((text) => text.replace(/[\u2e80-\ud7af]/g, '..').length))[1];

/** Only every so many categories have room for their name. */
export const labelStep = (categories: string[]): number =>
  Math.ceil((categories.length * lettersIn(categories)) / AXIS_LETTERS);

/** `h0` makes a point between two gaps show as a dot. */
const linePath = (
  points: Point[],
  x: (at: number) => number,
  y: (value: number) => number,
): string =>
  points
    .map(({ at, value }, index) => {
      const isFirst = typeof points[index - 1]?.value !== 'number';
      return value === null
        ? ''
        : `${isFirst ? 'M' : 'L'}${x(at)} ${y(value)}${isFirst ? 'h0' : ''}`;
    })
    .join('');

/** The least distance between two places. */
function smallestGap(places: number[]): number {
  const sorted = [...new Set(places)].sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((at, index) => at - (sorted[index] as number));
  return gaps.length > 0 ? extent(gaps)[0] : 1;
}

function categoryLabels(categories: string[], x: (at: number) => number): object[] {
  const wideStep = Math.ceil(labelStep(categories) / 2);
  const step = labelStep(categories) > 1 ? wideStep * 2 : 1;
  return categories.flatMap((text, at) =>
    at % wideStep === 0 ? { text, x: x(at), needsRoom: at % step !== 0 } : [],
  );
}

function axisFormat({ format, locale }: Drawing): Intl.NumberFormat {
  const digits = { minimumSignificantDigits: 1, maximumSignificantDigits: 4 };
  return new Intl.NumberFormat(locale, { ...format, notation: 'compact', ...digits });
}

/** Lines or upright bars, placed in percent of the plot. */
export function plotUpright(drawing: Drawing, write: (value: number) => string) {
  const { categories, isBar, names, levels } = drawing;
  const series = drawing.series.map(thinned);
  const values = valuesIn(series);
  const marks = [...values, ...levels.map(({ value }) => value)];
  const ticks = ticksFor(isBar ? [...marks, 0, ...(marks.some(Boolean) ? [] : [1])] : marks);
  const [bottom, top] = extent(ticks);
  const [start, end] = extent(drawing.series.flat().map(({ at }) => at));
  const slot = categories ? 1 : isBar ? smallestGap(series.flat().map(({ at }) => at)) : 0;
  const length = end - start + slot;
  const x = (at: number): number => percent(at - start + slot / 2, length);
  const y = (value: number): number => percent(top - value, top - bottom);
  const width = Math.min(slot * BARS_SHARE, length / 4) / series.length;
  const middle = (at: number, index: number): number =>
    isBar ? at + (index - (series.length - 1) / 2) * width : at;
  const bar = (at: number, value: number, index: number): object => ({
    x: x(middle(at, index) - width / 2),
    y: y(Math.max(value, 0)),
    width: Math.max(0.1, percent(width, length)),
    height: percent(Math.abs(value), top - bottom),
  });
  const drawn = series.map((points, index) => ({
    ...names[index],
    path: linePath(points, x, y),
    bars: isBar
      ? points.flatMap(({ at, value }) => (value === null ? [] : bar(at, value, index)))
      : [],
  }));
  const [low, high] = extent(values);
  const last = valuesIn(drawing.series.slice(0, 1)).at(-1);
  const anchors = categories ? [] : start === end ? ['middle'] : ['start', 'middle', 'end'];
  const axis = axisFormat(drawing);
  const levelled = ticks.map((value) => ({ value, text: axis.format(value), y: y(value) }));

  return {
    path: drawn.map(({ path }) => path).join(''),
    series: drawn,
    points: series.flatMap((points, index) =>
      points.flatMap(({ at, value }) => {
        if (value === null) return [];
        const reading = [x(middle(at, index)), y(value), categories?.[at] ?? at, value];
        return [series.length > 1 ? [...reading, index] : reading];
      }),
    ),
    summary: { low, high, last },
    written: {
      low: write(low),
      high: write(high),
      last: last === undefined || categories || series.length > 1 ? undefined : write(last),
    },
    ticks: levelled,
    margin: Math.min(3, Math.floor(lettersIn(levelled.map(({ text }) => text)) / 3)),
    times: anchors.map((anchor, index) => {
      const time = start + ((end - start) * index) / 2;
      return { anchor, time, x: x(time) };
    }),
    labels: categories ? categoryLabels(categories, x) : [],
    isLong: end - start > 7 * DAY,
    thresholds: levels.map((level) => ({ ...level, text: write(level.value), y: y(level.value) })),
  };
}

/** A row for each category, with its values and their lengths in percent of the row. */
export function plotSideways(drawing: Drawing, write: (value: number) => string) {
  const { categories = [], series, names, levels } = drawing;
  const [low, high] = extent([0, ...valuesIn(series), ...levels.map(({ value }) => value)]);
  const x = (value: number): number => percent(value - low, high - low || 1);
  const byPlace = series.map((points) => new Map(points.map(({ at, value }) => [at, value])));
  return {
    rows: categories.map((category, at) => ({
      category,
      bars: byPlace.map((values, index) => {
        const value = values.get(at) ?? null;
        return {
          ...names[index],
          text: value === null ? '–' : write(value),
          x: x(Math.min(value ?? 0, 0)),
          width: percent(Math.abs(value ?? 0), high - low || 1),
        };
      }),
    })),
    thresholds: levels.map((level) => ({ ...level, text: write(level.value), x: x(level.value) })),
  };
}
