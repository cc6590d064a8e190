import type { Locals, Renderable } from '../../index.js';
import { toNumber } from '../../values/datum/convert.js';
import { readLocale } from '../../values/datum/show.js';
import { fromLocals } from '../spreadable.js';
import type { Tone } from '../widgets/tone.js';
import { type Drawing, labelStep, plotSideways, plotUpright, valuesIn } from './plot.js';
import { type ChartPoint, placed } from './points.js';

export interface ChartOptions {
  label: string;
  /** Default: `bar` for categories, and `line` for times. */
  type?: 'line' | 'bar';
  /** The points of a chart with one series. */
  points: readonly ChartPoint[];
  /** How values are written, such as `{ style: 'currency', currency: 'EUR' }`. */
  format?: Intl.NumberFormatOptions;
  /** Lays categories' bars on their side. Default: where their names would not fit below them. */
  horizontal?: boolean;
  /** Dashed lines across the chart. */
  thresholds?: ReadonlyArray<{ label: string; value: number; tone?: Tone }>;
}

interface SeriesOptions extends Omit<ChartOptions, 'points'> {
  series: ReadonlyArray<{ label: string; points: readonly ChartPoint[]; tone?: Tone }>;
}

const COLOURS = 6;

/** More would make a long list, and are more likely a sequence, such as months. */
const MAX_ROWS = 30;

function chartData(chart: ChartOptions | SeriesOptions, locals: Locals): object {
  const { label, format = {}, thresholds = [] } = chart;
  const { series, points: only } = chart as Partial<ChartOptions & SeriesOptions>;
  const given: SeriesOptions['series'] = series ?? (only ? [{ label, points: only }] : []);
  if (!series && !only) throw new TypeError(`The chart "${label}" needs \`points\` or \`series\`.`);
  const points = placed(
    label,
    given.map((each) => each.points),
    locals,
  );
  if (valuesIn(points.series).length === 0) return { label };

  const { categories, areDays } = points;
  const drawing: Drawing = {
    ...points,
    isBar: (chart.type ?? (categories ? 'bar' : 'line')) === 'bar',
    names: given.map(({ label: name, tone }, index) => ({
      label: name,
      classes: `admin-series-${index % COLOURS}${tone ? ` text-${tone}` : ''}`,
    })),
    levels: thresholds
      .map(({ tone = 'danger', ...level }) => ({ ...level, tone, value: toNumber(level.value) }))
      .filter(({ value }) => Number.isFinite(value)),
    format,
    locale: readLocale(locals),
  };
  const { format: write } = new Intl.NumberFormat(drawing.locale, format);
  const shared = { label, legend: series ? drawing.names : [] };
  const isSideways =
    categories &&
    drawing.isBar &&
    (chart.horizontal ?? (categories.length <= MAX_ROWS && labelStep(categories) > 1));
  if (isSideways) return { ...shared, ...plotSideways(drawing, write) };
  return { ...shared, ...plotUpright(drawing, write), areDays, format: chart.format };
}

/**
 * Lines or bars, over time or by category, drawn on the server as SVG. A script only adds the
 * reading under the pointer or the arrow keys.
 *
 * @example
 * Chart({ label: 'Sales', points: [{ category: 'Rock', value: '826.65' }], format: { style: 'currency', currency: 'USD' } });
 */
export const Chart = (chart: ChartOptions | SeriesOptions): Renderable => ({
  name: 'Chart',
  template: 'admin/chart',
  scripts: ['admin/chart.js'],
  data: fromLocals((locals) => chartData(chart, locals)),
});
