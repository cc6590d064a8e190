import type { StandardSchemaV1 } from '@standard-schema/spec';
import { allowed, ask, can } from '../access.js';
import type { Cell, Column } from '../database/schema.js';
import { digest } from '../digest.js';
import { type Attribute, isShown } from '../model/resource.js';
import { matching, selectRows } from '../read/select.js';
import { forTitles, shortened, titlesByValue } from '../read/titles.js';
import type { Errors } from '../refusal.js';
import { formText, type Reading, readText } from '../values/input.js';
import { isYes, showCell } from '../values/show.js';
import { readingsOf } from '../values/typed.js';
import { cellOf, type Row, resourceOf, type Visit } from '../visit.js';
import type { Seen } from './baseline.js';
import { addError, initialText, isRequired, type Place, textOf, writable } from './editor.js';
import { postedText } from './posted.js';

export interface Change extends Place {
  /** Only the columns to write. */
  cells: Map<Column, Cell>;
}

/** All that is wrong with a form, so that it can be said at once. */
export interface Findings {
  errors: Errors;
  conflicts: Errors;
  /** Each moves the baseline past a conflict that has been shown, so that saving again overrides it. */
  acknowledgements: (() => void)[];
}

/** A line is trimmed. Several are kept as they are, with the line ends that the column had. */
function tidied({ options, reference, column }: Attribute, text: Cell, stored: Cell): Cell {
  if (
    text === null ||
    options.type === 'password' ||
    options.options ||
    column.choices ||
    reference
  )
    return text;
  if (text.trim() === '') return null;
  if (!/[\r\n]/.test(text.trim())) return text.trim();
  return text.replace(/\r\n?|\n/g, stored?.includes('\r\n') ? '\r\n' : '\n');
}

const isTypeIssue = (issue: object): boolean =>
  Object(issue).code === 'invalid_type' ||
  Object(issue).code === 'domain' ||
  Object(issue).kind === 'schema';

/** A decimal may be checked as a number or as text, so the schema is tried with each. */
async function issuesOf(schema: StandardSchemaV1, column: Column, cell: string): Promise<string[]> {
  const failures: (readonly StandardSchemaV1.Issue[])[] = [];
  for (const reading of readingsOf(column, cell)) {
    const { issues } = await schema['~standard'].validate(reading);
    if (!issues) return [];
    failures.push(issues);
  }
  return (failures.find((issues) => !issues.some(isTypeIssue)) ?? failures[0] ?? []).map(
    ({ message }) => message,
  );
}

/** `undefined` leaves a new row's column to its default. */
async function readField(
  visit: Visit,
  { editor, before }: Place,
  attribute: Attribute,
  text: Cell,
): Promise<Reading | undefined> {
  const { column, options } = attribute;
  if (text === null) {
    if (isRequired(attribute, !before)) return { error: visit.site.say('This field is required.') };
    const takesBlank = column.kind === 'text' && !column.isNullable && !column.identifies;
    const isUntouched = !before && initialText(attribute) === undefined;
    if (isUntouched && !(takesBlank && column.fallback === undefined)) return undefined;
    if (takesBlank) return { cell: '' };
    return before || column.isNullable ? { cell: null } : undefined;
  }
  const reading = readText(attribute, text, visit.site, before ? cellOf(before, column) : null);
  const { schema } = options;
  if (!schema || 'error' in reading) return reading;
  const cell = reading.cell as string;
  const issues = await ask(
    visit,
    () => ['schema', editor.resource.table.name, column.name, cell],
    () => issuesOf(schema, column, cell),
  );
  return issues.length > 0 ? { error: issues.join(' ') } : reading;
}

async function conflictMessage(
  visit: Visit,
  { column, reference }: Attribute,
  stored: Cell,
): Promise<string> {
  const { say, formats } = visit.site;
  if (stored === null || stored === '')
    return say('Someone else has emptied this. Save again to replace it.');
  const title = reference && (await titlesByValue(visit, reference, [stored]))(stored)?.text;
  const flag = column.kind === 'boolean' && (isYes(stored) ? say('Yes') : say('No'));
  const value = shortened(title || flag || showCell(column, stored, formats, 'exact'), 300);
  return say('Someone else has changed this to “{value}”. Save again to replace it.', { value });
}

/** A changed foreign key must point to a row that the user could have picked. */
export async function checkReferences(
  visit: Visit,
  change: Change,
  parent: Row | undefined,
  errors: Errors,
): Promise<void> {
  const { editor, before, cells } = change;
  const fixed = editor.inline?.reference;
  for (const reference of editor.resource.table.references) {
    if (reference === fixed || !reference.columns.some((column) => cells.has(column))) continue;
    const known = reference.columns.flatMap((column, index): [Column, Cell][] => {
      const inherited = fixed?.targets[fixed.columns.indexOf(column)];
      const cell = cells.has(column)
        ? cells.get(column)
        : inherited
          ? parent?.cells.get(inherited)
          : before?.cells.get(column);
      return cell === undefined ? [] : [[reference.targets[index] as Column, cell]];
    });
    if (known.some(([, cell]) => cell === null)) continue;
    const target = resourceOf(visit, reference.to);
    const where = matching(
      visit,
      known.map(([column]) => column),
      [known.map(([, cell]) => cell)],
    );
    const rows = (await can(visit, target, 'list'))
      ? await selectRows(visit, target, { ...forTitles(target), where, limit: 1 })
      : [];
    if ((await allowed(visit, target, 'view', rows)).length === 0)
      addError(errors, change, reference.columns, visit.site.say('Choose one that exists.'));
  }
}

/** The fields whose text is not what the form was given. */
export function touchedIn(
  { editor, before }: Place,
  values: unknown,
  seen: Seen,
): [Attribute, Cell][] {
  return writable(editor, before).flatMap((attribute): [Attribute, Cell][] => {
    const text = postedText(values, attribute.field);
    if (!before) return [[attribute, text === undefined ? (initialText(attribute) ?? null) : text]];
    const mark = seen[attribute.field] ?? digest(textOf(attribute, before));
    return text === undefined || digest(text) === mark ? [] : [[attribute, text]];
  });
}

/** What a form changes in one row. What is wrong with it goes to `findings`. */
export async function planRow(
  visit: Visit,
  place: Place,
  values: unknown,
  seen: Seen,
  findings: Findings,
): Promise<Change> {
  const { before } = place;
  const cells: Change['cells'] = new Map();
  for (const [attribute, text] of touchedIn(place, values, seen)) {
    const { column, field } = attribute;
    const stored = before ? cellOf(before, column) : null;
    const reading = await readField(visit, place, attribute, tidied(attribute, text, stored));
    if (!reading) continue;
    if ('error' in reading) {
      addError(findings.errors, place, [column], reading.error);
      continue;
    }
    if (before && isShown(attribute)) {
      const [mine, theirs] = [
        digest(formText(column, reading.cell)),
        digest(textOf(attribute, before)),
      ];
      // It says the same in other words, or both people chose the same.
      if (mine === theirs || mine === seen[field]) continue;
      if (theirs !== (seen[field] ?? theirs)) {
        addError(
          findings.conflicts,
          place,
          [column],
          await conflictMessage(visit, attribute, stored),
        );
        findings.acknowledgements.push(() => Object.assign(seen, { [field]: theirs }));
      }
    }
    cells.set(column, reading.cell);
  }
  return { ...place, cells };
}
