/** Spreadsheets run a cell that starts with one of these, some even after spaces. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** As SQL decimals arrive. With a `+` it is more likely a phone number, which a spreadsheet would change. */
const NEGATIVE_NUMBER = /^-(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

export const withoutFormula = (text: string): string =>
  FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;

/** A spreadsheet set to another delimiter would otherwise start a new cell, and perhaps a formula, inside this one. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** As RFC 4180 has it. */
function quoted(text: string, delimiter: string): string {
  // A delimiter of several characters may begin in the cell and end after it.
  const meets = delimiter.length > 1 ? text + delimiter.slice(0, -1) : text;
  const isPlain = !NEEDS_QUOTES.test(text) && (delimiter === '' || !meets.includes(delimiter));
  return isPlain ? text : `"${text.replaceAll('"', '""')}"`;
}

/** One line, with its end. It has a cell for each item. */
export function formatCsvLine<Item>(
  items: readonly Item[],
  toText: (item: Item) => string,
  delimiter: string,
): string {
  const cells = new Array<string>(items.length);
  for (let index = 0; index < items.length; index++)
    cells[index] = quoted(toText(items[index] as Item), delimiter);
  return `${cells.join(delimiter)}\r\n`;
}
