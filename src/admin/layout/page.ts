import type { Breadcrumb, Renderable } from '../../index.js';
import { type Content, withContent } from '../content.js';

export interface HeadingOptions {
  title: string;
  subtitle?: string | undefined;
  /** Buttons, beside the title. */
  actions?: Content;
}

/** A page's `h1`, which also gives the page its title. */
export const Heading = ({ title, subtitle, actions }: HeadingOptions): Renderable =>
  withContent(actions, {
    name: 'Heading',
    template: 'admin/heading',
    title,
    data: { title, subtitle },
  });

/** A heading with content below it. */
export const Page = ({
  breadcrumbs,
  content,
  ...heading
}: HeadingOptions & { breadcrumbs?: Breadcrumb[]; content: Content }): Renderable =>
  withContent([Heading(heading), content], { name: 'Page', template: 'admin/page', breadcrumbs });
