import {
  Button,
  Confirm,
  DataTable,
  Field,
  type FormState,
  Link,
  type TableRows,
} from '../../admin/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import type { Label, LabelRow, Named } from '../model.js';
import { LabelMonitorsEdit, LabelMonitorsView } from './members.js';
import { formPage, page } from './parts.js';
import { LabelTriggersEdit, LabelTriggersView } from './triggers.js';

const pathOf = (label?: Named): string => (label ? `/labels/${label.id}` : '/labels');

const crumbs = (label?: Named): Breadcrumb[] => [
  { text: 'Labels', href: pathOf() },
  ...(label ? [{ text: label.name, href: pathOf(label) }] : []),
];

export function LabelsIndex({
  url,
  labels,
}: {
  url: string | URL;
  labels: TableRows<LabelRow>;
}): Renderable {
  const table = DataTable({
    id: 'labels',
    label: 'Labels',
    url,
    rows: labels,
    sort: 'name',
    empty: 'There are no labels yet.',
    columns: [
      { key: 'name', cell: (label) => Link(label.name, pathOf(label)), wrap: true },
      { key: 'description', secondary: true },
      { key: 'monitors', align: 'end' },
      { key: 'triggers', align: 'end' },
    ],
  });
  const actions = Button({ text: 'New label', href: '/labels/new', tone: 'primary' });
  return page(
    {
      name: 'Labels',
      title: 'Labels',
      subtitle: 'Groups of monitors that share triggers.',
      breadcrumbs: crumbs(),
      actions,
    },
    [table],
  );
}

export function LabelView(label: Label): Renderable {
  const path = pathOf(label);
  const actions = [
    Button({ text: 'Edit', href: `${path}/edit`, tone: 'primary' }),
    Button({ text: 'Active issues', href: `/?label=${label.id}` }),
    Confirm({
      text: 'Delete',
      question: `Delete ${label.name}?`,
      detail: 'Its triggers go with it. Its monitors stay.',
      action: `${path}/delete`,
    }),
  ];
  return page(
    {
      name: 'Label',
      template: 'label',
      title: label.name,
      subtitle: label.description,
      breadcrumbs: crumbs(label),
      actions,
    },
    [LabelTriggersView(label.triggers), LabelMonitorsView(label.monitors)],
  );
}

/** `label` is absent for a new one. */
export function LabelEdit({
  label,
  form,
  monitors,
  action,
}: {
  label?: Named | undefined;
  form: FormState;
  monitors: readonly Named[];
  /** Where the form posts. Default: the page's own URL. */
  action?: string | undefined;
}): Renderable {
  const title = label ? `Edit ${label.name}` : 'New label';
  const breadcrumbs = [...crumbs(label), { text: label ? 'Edit' : 'New' }];
  return formPage(
    { name: 'Label', template: 'label-edit', title, breadcrumbs, action, cancel: pathOf(label) },
    form,
    [
      Field(form, { name: 'version', type: 'hidden' }),
      Field(form, { name: 'name', required: true, width: 4 }),
      Field(form, { name: 'description', width: 8 }),
      LabelTriggersEdit(form),
      LabelMonitorsEdit(form, monitors),
    ],
  );
}
