import { formatList, parseList } from '../../values/list.js';
import type { Cell } from '../database/schema.js';
import { findKind } from './index.js';
import { type Field, type Kind, plain } from './kind.js';

const ITEM = /"((?:[^"\\]|\\.)*)"|[^,]+/gs;

/** The items of PostgreSQL's `{a,"b c",NULL}`. It gives none for several dimensions, or other bounds. */
function parseLiteral(cell: string): Cell[] | undefined {
  if (!/^\{(?!\s*\{)/.test(cell) || !cell.endsWith('}')) return undefined;
  return Array.from(cell.slice(1, -1).matchAll(ITEM), ([bare, quoted]) =>
    quoted === undefined ? (bare === 'NULL' ? null : bare) : quoted.replace(/\\(.)/gs, '$1'),
  );
}

const formatLiteral = (items: Cell[]): string =>
  `{${items.map((item) => (item === null ? 'NULL' : `"${item.replace(/["\\]/g, '\\$&')}"`))}}`;

/** Each item is a value of another kind. */
function itemField({ column, options }: Field): [Field, Kind] {
  const field = { column: { ...column, element: undefined, ...column.element }, options };
  return [field, findKind(field)];
}

function asList(_field: Field, cell: string): string {
  const items = parseLiteral(cell);
  return items ? formatList(items) : cell;
}

/** A PostgreSQL array, as a list such as `a, b`. With a `type` of its own, a field has the raw text. */
export const array: Kind = {
  ...plain,
  // A box has semicolons between its items.
  claims: ({ column: { element }, options }) =>
    element !== undefined && element.type !== 'box' && options.type === undefined,
  editing: 'on request',
  isSortable: false,
  mayBeSecret: true,
  room: () => 'line',

  show: asList,
  edit: asList,
  blank: () => ({ cell: '{}', isEnough: true }),

  hint({ column }, { say }) {
    const choices = column.element?.choices;
    return say('Separate the items with commas.') + (choices ? ` (${formatList(choices)})` : '');
  },

  parse(field, typed, setting) {
    if (/^(?:\{|\[-?\d+:).*\}$/s.test(typed) && field.column.element?.category !== 'json')
      return { cell: typed };
    const items = parseList(typed);
    if (!items) return { error: setting.say('A quotation mark is not closed.') };
    const [each, kind] = itemField(field);
    const cells: Cell[] = [];
    for (const item of items) {
      const read = item === null ? { cell: null } : kind.parse(each, item, setting, null);
      if ('error' in read) return { error: `${item}: ${read.error}` };
      cells.push(read.cell);
    }
    return { cell: formatLiteral(cells) };
  },

  isSame(field, ...cells) {
    const [given, stored] = cells.map(parseLiteral);
    // A literal that the person wrote out means what the database takes it to mean.
    if (!given || !stored || formatLiteral(given) !== cells[0]) return true;
    const [each, kind] = itemField(field);
    return (
      given.length === stored.length &&
      given.every((item, index) => {
        const other = stored[index] ?? null;
        return item === null || other === null ? item === other : kind.isSame(each, item, other);
      })
    );
  },

  toHook(field, cell, setting) {
    const [each, kind] = itemField(field);
    const items = parseLiteral(cell);
    return items?.map((item) => (item === null ? null : kind.toHook(each, item, setting))) ?? cell;
  },

  // pg gives an array of a type that it does not know, such as an enum, as text.
  mend: (field, value, _cell, setting) =>
    typeof value === 'string' && field.options.readOnly === false
      ? array.toHook(field, value, setting)
      : value,

  fromHook(field, value, setting) {
    const [each, kind] = itemField(field);
    const cells = Array.isArray(value)
      ? value.map((item) => (item === null ? null : kind.fromHook(each, item, setting)))
      : undefined;
    return cells?.every((cell) => cell === null || typeof cell === 'string')
      ? formatLiteral(cells as Cell[])
      : plain.fromHook(field, value, setting);
  },

  toSchema: (field, cell, setting) => [array.toHook(field, cell, setting), cell],
};
