import { cellOf } from '../row.js';
import type { Write } from './change-set.js';

/** Some items, each after those that it waits for. A circle is broken where it closes. */
export function inOrder<Item>(items: Item[], waitsFor: (item: Item) => Item[]): Item[] {
  const [seen, ordered] = [new Set<Item>(), [] as Item[]];
  const pending = items.map((item) => ({ item, isReady: false })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { item, isReady } = next;
    if (isReady) ordered.push(item);
    if (seen.has(item)) continue;
    seen.add(item);
    pending.push({ item, isReady: true });
    for (const other of waitsFor(item)) pending.push({ item: other, isReady: false });
  }
  return ordered;
}

/** Writes to the children of one row. One that takes over a unique value comes after the one that gives it up. */
export function inWritingOrder(writes: Write[]): Write[] {
  const [first] = writes;
  const uniques = (first?.resource.table.constraints ?? [])
    .filter(({ rule }) => rule === 'unique' || rule === 'primary')
    .map(({ columns }) => columns.filter((it) => !first?.parent?.reference.columns.includes(it)))
    .filter(({ length }) => length > 0);
  const uniqueValues = ({ before }: Write, values?: Write['values']): string[] =>
    uniques.flatMap((columns, index) => {
      const cells = columns.map(
        (it) => (values?.has(it) ? values.get(it) : before && cellOf(before, it)) ?? null,
      );
      return cells.includes(null) ? [] : JSON.stringify([index, cells]);
    });
  const holders = new Map(
    writes.flatMap((write) => uniqueValues(write).map((value) => [value, write] as const)),
  );
  return inOrder(writes, (write) =>
    uniqueValues(write, write.values).flatMap((value) => holders.get(value) ?? []),
  );
}
