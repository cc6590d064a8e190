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
