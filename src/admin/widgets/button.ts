import type { Renderable } from '../../index.js';
import type { Tone } from './tone.js';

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
