import type { LoadContext, Renderable } from '../index.js';
import {
  type Content,
  expectFailure,
  isLoading,
  loaded,
  partsOf,
  readable,
  withContent,
} from './content.js';
import { idPart, unusedId } from './ids.js';
import { type Datum, shownFigure, shownText } from './values/show.js';

/** Bootstrap's colours, and one that is stronger than `danger`. */
export type Tone = 'primary' | 'secondary' | 'success' | 'info' | 'warning' | 'danger' | 'critical';

/** A string, or HTML that the author vouches for, is printed as it is. */
const isPrintable = (value: Datum): boolean =>
  typeof value === 'string' || typeof Object(value).toHTML === 'function';

const withText =
  (text: Datum, rest: object) =>
  ({ locals }: LoadContext) => ({ text: shownText(text, locals), ...rest });

export const Badge = (text: Datum, tone: Tone = 'secondary'): Renderable => ({
  name: 'Badge',
  template: 'admin/badge',
  data: isPrintable(text) ? { text, tone } : withText(text, { tone }),
});

export const Link = (text: Datum, href: string): Renderable => ({
  name: 'Link',
  template: 'admin/link',
  data: isPrintable(text)
    ? { text, href }
    : typeof text === 'number'
      ? { text: String(text), href }
      : withText(text, { href }),
});

export type ButtonOptions = { text: string; tone?: Tone; small?: boolean } & (
  | { href: string }
  | { action: string }
);

/** A link that looks like a button; or, with `action`, a button that posts there. */
export const Button = (options: ButtonOptions): Renderable => ({
  name: 'Button',
  template: 'admin/button',
  data: options,
});

export interface ConfirmOptions {
  /** On the button that opens the dialog, and on the one that confirms. */
  text: string;
  question: string;
  detail?: string;
  /** Where the confirmation is posted. */
  action: string;
  small?: boolean;
}

/** A button that asks before it posts. It needs no script. It holds a form, so keep it out of other forms. */
export const Confirm = (options: ConfirmOptions): Renderable => ({
  name: 'Confirm',
  template: 'admin/confirm',
  scripts: ['admin/confirm.js'],
  data: ({ locals }: LoadContext) => ({
    ...options,
    dialog: unusedId(`confirm${idPart(options.action, '/')}`, locals),
  }),
});

export interface StatOptions {
  label: string;
  value: Datum;
  note?: string;
  tone?: Tone;
}

export const Stat = ({ value, tone = 'secondary', ...rest }: StatOptions): Renderable => ({
  name: 'Stat',
  template: 'admin/stat',
  data:
    isPrintable(value) || typeof value === 'number'
      ? { ...rest, tone, value, isNumber: typeof value === 'number' }
      : ({ locals }: LoadContext) => ({
          ...rest,
          tone,
          value: shownFigure(value, locals),
          isNumber: false,
        }),
});

/** Beside other content `false` comes from a condition, but alone or among flags it is a value. */
function detailOf(value: Content): Content {
  const items = [value].flat();
  if (items.some(isLoading)) {
    expectFailure(value);
    return async (context) => detailOf(await loaded(value, context));
  }
  const areFlags = value === false || (items.includes(true) && items.includes(false));
  return readable(
    areFlags ? items.flatMap((item) => (item === false ? item : partsOf(item))) : partsOf(value),
    true,
  );
}

/** Labelled values. An empty one shows a dash, a boolean Yes or No, and a list has commas. */
export function Details(items: Record<string, Content>): Renderable {
  const rows = Object.entries(items).map(([label, value]) =>
    withContent(detailOf(value), { template: 'admin/detail', data: { label } }),
  );
  return withContent(rows, { name: 'Details', template: 'admin/details' });
}
