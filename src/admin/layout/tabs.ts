import type { Renderable } from '../../index.js';
import { type Content, expectFailure, withContent } from '../content.js';
import { parseUrl, withParams } from '../urls.js';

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
