// The keys that a table is given as strings, which its types cannot limit without breaking programs.
import { suggest } from '../../errors.js';
import { locationOf, type Node } from './code/syntax.js';
import type { Evaluator } from './data/evaluator.js';
import { type Text, UNKNOWN, union, type Value } from './data/value.js';
import { CODES, type Findings } from './templates/findings.js';

const KIT_FILE = /\/(?:src|dist\/types)\/admin\/table\/[\w-]+\.(?:d\.)?ts$/;

function checkTable(
  { reader, code }: Evaluator,
  findings: Findings,
  call: Node,
  table: Value,
): void {
  const given = reader.resolved(reader.field(table, 'rows').value, [UNKNOWN, UNKNOWN]);
  const kinds = reader.kinds(given).filter((kind) => kind !== 'nothing');
  const lists = given.filter((shape) => reader.kinds([shape]).includes('list'));
  const paged = kinds.join() === 'list' ? [] : reader.field(given, 'rows').value;
  const row = reader.items(union([lists, paged]));

  const spelt = (value: Value): Text[] =>
    reader
      .made(value)
      .filter((shape): shape is Text => shape.kind === 'text' && shape.node !== undefined);
  const itemsOf = (key: string): Value => reader.made(reader.items(reader.madeField(table, key)));
  const columns = itemsOf('columns');
  const keyOf = (column: Value[number]): Value =>
    column.kind === 'text' ? [column] : reader.madeField([column], 'key');
  const columnKeys = reader.texts(union(columns.map(keyOf)));

  function expect(
    { node, parts }: Text,
    what: string,
    others: readonly string[] | undefined,
  ): void {
    const key = what === 'sort' ? (parts[0] as string).replace(/^-/, '') : (parts[0] as string);
    const field = reader.field(row, key);
    const tally = findings.at(locationOf(node as Node), what);
    // Over an array, only a column can be sorted by.
    const isField =
      what !== 'sort' && (field.has || field.open || !field.lacks || code.assigned.has(key));
    if (isField || !others || others.includes(key)) tally.isRight = true;
    tally.wrong ??= () => {
      const known = [...(others ?? []), ...(what === 'sort' ? [] : reader.keys(row))];
      const fix = suggest(
        key,
        known,
        what === 'column' ? 'Give the column a `value` or a `cell`.' : '',
      );
      const subject =
        what === 'sort'
          ? `The table has no column "${key}" to sort by.`
          : `The table's rows have no key "${key}" for this ${what}.`;
      return { code: CODES.key, reason: `${subject} ${fix}`.trim(), site: locationOf(call) };
    };
  }

  for (const column of columns) {
    const isComputed = (key: string) =>
      reader.madeField([column], key).some(({ kind }) => kind !== 'nothing');
    if (!isComputed('value') && !isComputed('cell'))
      for (const key of spelt(keyOf(column))) expect(key, 'column', []);
  }
  for (const key of spelt(reader.madeField(reader.madeField(table, 'bulk'), 'key')))
    expect(key, 'bulk action', []);
  // A function that gives one page does its own filtering and sorting, by whatever names it likes.
  const others = kinds.join() === 'list' ? columnKeys : undefined;
  for (const key of spelt(reader.madeField(itemsOf('filters'), 'key')))
    expect(key, 'filter', others);
  for (const key of spelt(reader.madeField(table, 'sort'))) expect(key, 'sort', others);
}

export function checkTables(evaluator: Evaluator, findings: Findings): void {
  const { code, reader, root } = evaluator;
  for (const call of code.callsOf('DataTable', 'tableCsv', 'readBulk')) {
    const file = code.declarationOf(call.expression as Node)?.getSourceFile().fileName ?? '';
    if (!KIT_FILE.test(file)) continue;
    for (const shape of reader.made(union(evaluator.argumentsOf(call, root))))
      if (shape.kind === 'bag' && shape.field('columns').has)
        checkTable(evaluator, findings, call, [shape]);
  }
}
