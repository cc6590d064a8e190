import type { Renderable } from '../../index.js';
import { type Content, withContent } from '../content.js';

export const Card = ({ heading, content }: { heading?: string; content: Content }): Renderable =>
  withContent(content, { name: 'Card', template: 'admin/section', data: { heading } });

/** Cards or stats side by side, as many as fit. */
export const Grid = (content: Content): Renderable =>
  withContent(content, { name: 'Grid', template: 'admin/grid' });
