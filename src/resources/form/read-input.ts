// From the text of one control to the values of its columns.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { trimSpaces } from '../../values/text.js';
import type { Visit } from '../context.js';
import type { Cell, Column } from '../database/schema.js';
import { ask } from '../hooks.js';
import { invalid, type Parsed } from '../kinds/kind.js';
import type { Attribute } from '../model/resource.js';
import { findChoices, isByKey } from '../relations/belongs-to.js';
import { cellOf, type Row } from '../row.js';
import { type Editor, initialText, isRequired } from './editor.js';
import type { Input } from './inputs.js';

/** A column that is missing from `cells` keeps its value, or on a new row gets its default. */
export type Reading = { cells: Map<Column, Cell> } | { error: string };

/** A line is trimmed. Several are kept as they are, with the line ends that the column had. */
function tidy({ options, reference, column }: Attribute, text: Cell, stored: Cell): Cell {
  const isExact = options.type === 'password' || options.options || column.choices || reference;
  if (text === null || isExact) return text;
  if (text.trim() === '') return null;
  if (!/[\r\n]/.test(text.trim())) return trimSpaces(text);
  return text.replace(/\r\n?|\n/g, stored?.includes('\r\n') ? '\r\n' : '\n');
}

const isTypeIssue = (issue: object): boolean =>
  ['invalid_type', 'domain'].includes(Object(issue).code) || Object(issue).kind === 'schema';

/** A decimal may be checked as a number or as text, so the schema is tried with each. */
async function validate(schema: StandardSchemaV1, candidates: unknown[]): Promise<string[]> {
  const failures: (readonly StandardSchemaV1.Issue[])[] = [];
  for (const candidate of candidates) {
    const { issues } = await schema['~standard'].validate(candidate);
    if (!issues) return [];
    failures.push(issues);
  }
  const telling = failures.find((issues) => !issues.some(isTypeIssue)) ?? failures[0] ?? [];
  return telling.map(({ message }) => message);
}

function parse({ site }: Visit, attribute: Attribute, text: string, stored: Cell): Parsed {
  const { options, reference, kind } = attribute;
  if (text.includes('\0')) return invalid(site);
  const offered = options.options?.map((it) => String(typeof it === 'string' ? it : it.value));
  if (offered && !offered.includes(text)) return { error: site.say('Choose one of the options.') };
  return reference ? { cell: text } : kind.parse(attribute, text, site, stored);
}

function readBlank(visit: Visit, { attributes }: Input, before: Row | undefined): Reading {
  if (attributes.every((attribute) => isRequired(visit, attribute, !before)))
    return { error: visit.site.say('This field is required.') };
  const cells = new Map<Column, Cell>();
  for (const attribute of attributes) {
    const { column, kind } = attribute;
    const blank = column.isNullable ? undefined : kind.blank?.(attribute)?.cell;
    const isUntouched = !before && initialText(visit, attribute) === undefined;
    if (isUntouched && (blank === undefined || column.defaultSql !== undefined)) continue;
    if (blank !== undefined) cells.set(column, blank);
    else if (column.isNullable || (before && attributes.length === 1)) cells.set(column, null);
  }
  return { cells };
}

async function readFilled(
  visit: Visit,
  input: Input,
  text: string,
  stored: Cell,
): Promise<Reading> {
  const { attribute, picker } = input;
  if (!picker || !isByKey(text)) {
    const read = parse(visit, attribute, text, stored);
    return 'error' in read ? read : { cells: new Map([[attribute.column, read.cell]]) };
  }
  const target = (await findChoices(visit, picker, [text]))(text);
  if (!target) return { error: visit.site.say('Choose one that exists.') };
  const { columns, targets } = picker;
  return {
    cells: new Map(columns.map((it, index) => [it, cellOf(target, targets[index] as Column)])),
  };
}

export async function readInput(
  visit: Visit,
  { resource }: Editor,
  input: Input,
  typed: Cell,
  before: Row | undefined,
): Promise<Reading> {
  const stored = before ? cellOf(before, input.attribute.column) : null;
  const text = tidy(input.attribute, typed, stored);
  if (text === null) return readBlank(visit, input, before);
  const reading = await readFilled(visit, input, text, stored);
  for (const attribute of input.attributes) {
    const { column, kind, options } = attribute;
    const [cell, schema] = ['cells' in reading && reading.cells.get(column), options.schema];
    if (!schema || typeof cell !== 'string') continue;
    const issues = await ask(
      visit,
      `${resource.table.name}.fields.${column.name}.schema`,
      () => cell,
      () => validate(schema, kind.toSchema(attribute, cell, visit.site)),
    );
    if (issues.length > 0) return { error: issues.join(' ') };
  }
  return reading;
}
