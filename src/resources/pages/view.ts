import {
  Button,
  Card,
  Confirm,
  type Content,
  DataTable,
  Details,
  Page,
} from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { ONCE } from '../changes/once.js';
import { fingerprint } from '../changes/row-log.js';
import { resourceOf, type Visit } from '../context.js';
import type { Column, Reference } from '../database/schema.js';
import { attributeOf, isShown, type Resource } from '../model/resource.js';
import { carried, encodeStep, listPath, rowPath, withQuery } from '../paths.js';
import { can } from '../read/access.js';
import { titleOf } from '../read/titles.js';
import { addLinks, optionValue, ownParts } from '../relations/belongs-to.js';
import { cellOf, linkOf, type Row } from '../row.js';
import { CellContent, LinkTo } from './cells.js';
import { crumbsTo, customise } from './frame.js';
import { plainTable } from './table.js';

/** The parameter in which an action's form says how its row was. */
export const SEEN = '_seen';

const RELATED_ROWS = 10;

/** The query that fills in a child's form with its parent. */
function prefill(
  visit: Visit,
  child: Resource,
  reference: Reference,
  parent: Row,
): URLSearchParams {
  const { columns, targets } = reference;
  const own = ownParts(child, reference);
  const texts = columns.flatMap((column, index): [string, string][] => {
    const attribute = attributeOf(child, column);
    if (columns.length > 1 && !own.includes(attribute))
      return [[attribute.field, cellOf(parent, targets[index] as Column) ?? '']];
    const isPicker = columns.length === 1 || attribute === own[0];
    return isPicker ? [[attribute.field, optionValue(visit, reference, parent)]] : [];
  });
  return new URLSearchParams(texts);
}

async function Related(
  visit: Visit,
  parent: Resource,
  row: Row,
  reference: Reference,
  index: number,
): Promise<Content> {
  const resource = resourceOf(visit, reference.from);
  const inline = parent.inlines.find((each) => each.reference === reference);
  const fields = reference.columns.map((column) => attributeOf(resource, column));
  if (
    !(resource.hasPages || inline) ||
    !fields.every(isShown) ||
    !(await can(visit, resource, 'list'))
  )
    return undefined;

  const isAmbiguous =
    reference.from === reference.to ||
    parent.table.referrers.filter(({ from }) => from === reference.from).length > 1;
  const label = isAmbiguous
    ? `${resource.label} (${fields.map((field) => field.label).join(', ')})`
    : resource.label;
  const query = prefill(visit, resource, reference, row);
  const canAdd = resource.hasPages && (await can(visit, resource, 'create'));
  const table = plainTable(visit, resource, { reference, parent: row });
  const id = `related-${index}`;
  return {
    template: 'resources/related',
    data: { label, add: canAdd && `${listPath(visit, resource)}/new?${query}` },
    children: [DataTable({ ...table, id, label, prefix: `${index}.`, pageSize: RELATED_ROWS })],
  };
}

async function Actions(visit: Visit, resource: Resource, row: Row): Promise<Content> {
  const { say } = visit.site;
  const path = rowPath(visit, resource, row);
  const buttons: Content[] = [];
  for (const [name, { label: text, confirm: question }] of resource.actions) {
    const action = withQuery(`${path}/actions/${encodeStep(name)}${carried(visit)}`, {
      [SEEN]: fingerprint(resource, row),
      [ONCE]: visit.site.usedForms.issue(),
    });
    if (await can(visit, resource, name, row))
      buttons.push(question ? Confirm({ text, question, action }) : Button({ text, action }));
  }
  return [
    buttons,
    (await can(visit, resource, 'delete', row)) && DeleteLink(visit, path),
    (await can(visit, resource, 'edit', row)) &&
      Button({ text: say('Edit'), href: `${path}/edit${carried(visit)}`, tone: 'primary' }),
  ];
}

export const DeleteLink = (visit: Visit, path: string): Renderable => ({
  template: 'resources/delete-link',
  data: { href: `${path}/delete${carried(visit)}` },
});

/** An object would put a label such as "2026" first, and lose one that repeats. A space is not seen. */
function inOrder(details: [string, Content][]): Record<string, Content> {
  const items = new Map<string, Content>();
  for (let [label, value] of details) {
    while (items.has(label) || /^\d+$/.test(label)) label += ' ';
    items.set(label, value);
  }
  return Object.fromEntries(items);
}

export async function ViewPage(visit: Visit, resource: Resource, row: Row): Promise<Renderable> {
  const attributes = resource.attributes.filter(isShown);
  const references = resource.table.references.filter(({ columns }) =>
    columns.every((column) => isShown(attributeOf(resource, column))),
  );
  await addLinks(visit, [row], references);
  const details = attributes.map((attribute): [string, Content] => [
    attribute.label,
    CellContent(visit, attribute, row, 'exact'),
  ]);
  for (const [{ columns, to }, link] of references.map((it) => [it, linkOf(row, it)] as const))
    if (link && columns.length > 1) details.push([resourceOf(visit, to).singular, LinkTo(link)]);

  const title = titleOf(visit, resource, row);
  const page = Page({
    title,
    breadcrumbs: await crumbsTo(visit, resource, { text: title }),
    actions: await Actions(visit, resource, row),
    content: [
      Card({ content: Details(inOrder(details)) }),
      await Promise.all(
        resource.table.referrers.map((reference, index) =>
          Related(visit, resource, row, reference, index),
        ),
      ),
    ],
  });
  return customise(visit, resource, 'view', page, row);
}
