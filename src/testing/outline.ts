import type { Outline } from '../compose/open-page.js';

const quoted = (text: string): string => JSON.stringify(text);

function describe(node: Outline): string {
  const { name, template, scripts, styles, immediate, title, breadcrumbs } = node;
  const list = (label: string, items: readonly string[] | undefined): string | false =>
    !!items?.length && `${label}: ${items.join(', ')}`;
  return [
    [name, template && `(${template})`, node.id && `#${node.id}`].filter(Boolean).join(' ') ||
      '(unnamed)',
    immediate && 'immediate',
    title !== undefined && `title: ${quoted(title)}`,
    list(
      'breadcrumbs',
      breadcrumbs?.map(({ text, href }) => quoted(text) + (href ? ` ${href}` : '')),
    ),
    list(
      'scripts',
      scripts?.map((script) => (typeof script === 'string' ? script : script.src)),
    ),
    list(
      'styles',
      styles?.map((style) => (typeof style === 'string' ? style : style.href)),
    ),
  ]
    .filter(Boolean)
    .join('; ');
}

/** A composed tree, a node to a line. Equal siblings in a row are counted rather than repeated. */
export function outline(node: Outline, indent = ''): string {
  const runs: { text: string; count: number }[] = [];
  for (const child of node.children) {
    const text = outline(child, `${indent}  `);
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const children = runs.map(({ text, count }) =>
    count > 1 ? text.replace(/$/m, ` × ${count}`) : text,
  );
  return [indent + describe(node), ...children].join('\n');
}
