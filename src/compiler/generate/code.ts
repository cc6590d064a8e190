/** Lines of JavaScript. */
export type Code = string[];

/** The only way by which a template's names and text reach generated code. */
export const quote = (text: string): string => JSON.stringify(text);

export const indent = (code: Code): Code => code.map((line) => `  ${line}`);

/** Plain data as an expression. Its keys are our own, and never a template's. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'undefined';
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${fields.map(([key, item]) => `${key}: ${literal(item)}`).join(', ')} }`;
}

/** A statement that ends in a list, with an item on each line. */
export function listed(start: string, items: string[], end: string): Code {
  if (items.length === 0) return [start + end];
  return [start, ...indent(items.map((item) => `${item},`)), end];
}
