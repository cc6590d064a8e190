const MAX_ENTRIES = 100;

/** Remembers results by key. It keeps few, since a key such as a locale may come from a visitor. */
export function memoize<Key, Result>(make: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    if (!results.has(key)) {
      if (results.size >= MAX_ENTRIES) results.clear();
      results.set(key, make(key));
    }
    return results.get(key) as Result;
  };
}
