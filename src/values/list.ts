/** A leading brace would pass for PostgreSQL's own notation. */
const NEEDS_QUOTES = /^$|[,"\r\n]|^[{\s]|\s$|^NULL$/;

function formatItem(item: string | null): string {
  if (item === null) return 'NULL';
  return NEEDS_QUOTES.test(item) ? `"${item.replaceAll('"', '""')}"` : item;
}

/** A list as a person edits it, such as `a, "b, c", NULL`. Quotes work as in CSV. */
export const formatList = (items: readonly (string | null)[]): string =>
  items.map(formatItem).join(', ');

/** Splits at the commas that are outside quotes. */
function splitItems(text: string): string[] {
  const items: string[] = [];
  let [start, isQuoted] = [0, false];
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '"') isQuoted = !isQuoted;
    if (text[index] !== ',' || isQuoted) continue;
    items.push(text.slice(start, index));
    start = index + 1;
  }
  return [...items, text.slice(start)];
}

function parseItem(text: string): string | null | undefined {
  if (!text.includes('"')) return text === 'NULL' ? null : text;
  const inner = text.slice(1, -1);
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return isQuoted && !inner.replaceAll('""', '').includes('"')
    ? inner.replaceAll('""', '"')
    : undefined;
}

/** The inverse of `formatList`, or `undefined` if quotes are broken. A stray comma adds no item. */
export function parseList(text: string): (string | null)[] | undefined {
  const items = splitItems(text)
    .map((item) => item.trim())
    .filter((item) => item !== '')
    .map(parseItem);
  return items.every((item) => item !== undefined) ? items : undefined;
}
