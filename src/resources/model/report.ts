import type { Resources } from './resource.js';

/** What whoever starts the admin should know: what it hid by itself, and what it cannot do. */
export function describeGaps(resources: Resources): string[] {
  const inUse = new Set(
    [...resources.values()].flatMap((resource) =>
      resource.hasPages ? [resource, ...resource.inlines.map((inline) => inline.resource)] : [],
    ),
  );
  const hidden = [...inUse].flatMap(({ table, attributes }) =>
    attributes
      .filter(({ isHidden, options }) => isHidden && options.hidden === undefined)
      .map(({ column }) => `${table.name}.${column.name}`),
  );
  const lines = [...inUse].flatMap(({ table: { name, failure, limitations = [] } }) => {
    if (failure) return `"${name}" cannot be read: ${failure}`;
    return limitations.length > 0
      ? `Parts of "${name}" do not work: ${limitations.join('; ')}`
      : [];
  });
  if (hidden.length > 0)
    lines.unshift(
      `The admin hides these columns, which may hold secrets: ${[...new Set(hidden)].join(', ')}. A program can decide with \`hidden\` in \`fields\`.`,
    );
  return [...new Set(lines)];
}
