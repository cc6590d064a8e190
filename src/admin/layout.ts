import type { Breadcrumb, Renderable } from '../index.js';
import { type Content, expectFailure, parseUrl, withContent, withParams } from './content.js';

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

export const Card = ({ heading, content }: { heading?: string; content: Content }): Renderable =>
  withContent(content, { name: 'Card', template: 'admin/section', data: { heading } });

/** Cards or stats side by side, as many as fit. */
export const Grid = (content: Content): Renderable =>
  withContent(content, { name: 'Grid', template: 'admin/grid' });

export interface TabsOptions {
  id: string;
  label: string;
  /** The page's URL, whose `tab` parameter says which is open. */
  url: string | URL;
  /** Only the open tab's content is loaded. */
  tabs: ReadonlyArray<{ key: string; text: string; content: Content }>;
}

/** Tabs that are links, and swap in place where scripts run. */
export function Tabs({ id, label, url, tabs }: TabsOptions): Renderable {
  const { pathname, searchParams } = parseUrl(url);
  const open = tabs.find(({ key }) => key === searchParams.get('tab')) ?? tabs[0];
  for (const { content } of tabs) expectFailure(content);
  // The other parameters belong to the open tab, such as its table's page.
  const links = tabs.map((tab) => ({
    text: tab.text,
    href: withParams(pathname, { tab: tab.key }),
    isOpen: tab === open,
  }));
  return withContent(open?.content, {
    name: 'Tabs',
    id,
    template: 'admin/tabs',
    scripts: ['admin/swap.js'],
    data: { label, links },
  });
}
