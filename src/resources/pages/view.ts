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
import { can } from '../access.js';
import type { Reference } from '../database/schema.js';
import { attributeOf, isShown, type Resource } from '../model/resource.js';
import { carried, encodeStep, listPath, rowPath } from '../paths.js';
import { addTitles, linkTo, targetsOf, titleOf } from '../read/titles.js';
import { cellOf, cellsOf, type Row, resourceOf, type Visit } from '../visit.js';
import { CellContent, TitleLink } from './cells.js';
import { crumbsTo } from './list.js';
import { plainTable } from './table.js';

const RELATED_ROWS = 10;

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
  const values = cellsOf(row, reference.targets);
  const query = new URLSearchParams(
    fields.map(({ field }, place): [string, string] => [field, values[place] ?? '']),
  );
  const canAdd = resource.hasPages && (await can(visit, resource, 'create'));
  const table = plainTable(visit, resource, { reference, parent: row });
  const id = `related-${index}`;
  return {
    template: 'resources/related',
    data: { label, add: canAdd && `${listPath(visit, resource)}/new?${query}` },
    children: [DataTable({ ...table, id, label, prefix: `${index}.`, pageSize: RELATED_ROWS })],
  };
}

async function actionsOn(visit: Visit, resource: Resource, row: Row): Promise<Content> {
  const { say } = visit.site;
  const path = rowPath(visit, resource, row);
  const buttons: Content[] = [];
  for (const [name, { label: text, confirm: question }] of resource.actions) {
    const action = `${path}/actions/${encodeStep(name)}${carried(visit)}`;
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
  const { user, request } = visit;
  const attributes = resource.attributes.filter(isShown);
  await addTitles(visit, [row], attributes);
  const details = attributes.map((attribute): [string, Content] => [
    attribute.label,
    CellContent(visit, attribute, row, 'exact'),
  ]);
  for (const reference of resource.table.references) {
    const { columns, to } = reference;
    if (columns.length === 1 || !columns.every((column) => isShown(attributeOf(resource, column))))
      continue;
    const target = resourceOf(visit, to);
    const [found] = await targetsOf(visit, reference, [
      columns.map((column) => cellOf(row, column)),
    ]);
    if (found) details.push([target.singular, TitleLink(linkTo(visit, target, found))]);
  }

  const title = titleOf(visit, resource, row);
  const page = Page({
    title,
    breadcrumbs: await crumbsTo(visit, resource, { text: title }),
    actions: await actionsOn(visit, resource, row),
    content: [
      Card({ content: Details(inOrder(details)) }),
      await Promise.all(
        resource.table.referrers.map((reference, index) =>
          Related(visit, resource, row, reference, index),
        ),
      ),
    ],
  });
  return resource.options.pages?.view?.(page, { user, request, row: row.data }) ?? page;
}
