/** A label from a key: `unitPrice` and `unit_price` give "Unit price". */
export const humanize = (key: string): string =>
  key
    .replace(/([a-z])([A-Z])|[_-]/g, (_, a = '', b = '') => `${a} ${b.toLowerCase()}`)
    .replace(/^./, (char) => char.toUpperCase());
