import type { Renderable } from '../index.js';
import { type Content, holding, idPart } from './content.js';

/** Bootstrap's colours, and one that is stronger than `danger`. */
export type Tone = 'primary' | 'secondary' | 'success' | 'info' | 'warning' | 'danger' | 'critical';

export const Badge = (text: string, tone: Tone = 'secondary'): Renderable => ({
  name: 'Badge',
  template: 'admin/badge',
  data: { text, tone },
});

export const Link = (text: string, href: string): Renderable => ({
  name: 'Link',
  template: 'admin/link',
  data: { text, href },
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
  data: { ...options, dialog: `confirm${idPart(options.action.replaceAll('/', '-'))}` },
});

export interface StatOptions {
  label: string;
  value: string | number;
  note?: string;
  tone?: Tone;
}

export const Stat = ({ value, tone = 'secondary', ...rest }: StatOptions): Renderable => ({
  name: 'Stat',
  template: 'admin/stat',
  data: { ...rest, tone, value, isNumber: typeof value === 'number' },
});

/** Labelled values. An empty one shows a dash. */
export function Details(items: Record<string, Content>): Renderable {
  const rows = Object.entries(items).map(([label, value]) =>
    holding(value, { template: 'admin/detail', data: { label } }),
  );
  return holding(rows, { name: 'Details', template: 'admin/details' });
}
