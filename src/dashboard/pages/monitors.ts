import {
  Badge,
  Button,
  Confirm,
  DataTable,
  Details,
  Field,
  type FormState,
  type TableOptions,
  type TableRows,
} from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Monitor, MonitorRow, Named, ResourceChoice, Sample } from '../model.js';
import { typeOf } from '../types/index.js';
import { MonitorLabelsEdit, MonitorLabelsView } from './members.js';
import {
  archivedFilter,
  formPage,
  labelFilter,
  MonitorLink,
  monitorCrumbs,
  monitorPath,
  page,
  stateColumn,
} from './parts.js';
import { ProbeEdit, ProbeView } from './probes.js';
import { MonitorTriggersEdit, MonitorTriggersView } from './triggers.js';

export interface Monitors {
  url: string | URL;
  monitors: TableRows<MonitorRow>;
  labels: readonly Named[];
}

const monitorsTable = ({ url, monitors, labels }: Monitors): TableOptions<MonitorRow> => ({
  id: 'monitors',
  label: 'Monitors',
  url,
  rows: monitors,
  sort: 'name',
  filters: [labelFilter(labels), archivedFilter],
  empty: 'There are no monitors yet.',
  csv: '/monitors.csv',
  columns: [
    { key: 'name', cell: MonitorLink },
    stateColumn(),
    { key: 'owner', secondary: true },
    {
      key: 'probeType',
      label: 'Probe',
      value: ({ probeType }) => typeOf('probes', probeType).label,
      secondary: true,
    },
    { key: 'subprobes', align: 'end' },
    { key: 'changed', value: ({ changed }) => new Date(changed), secondary: true },
  ],
});

export const MonitorsIndex = (model: Monitors): Renderable =>
  page(
    {
      name: 'Monitors',
      title: 'Monitors',
      breadcrumbs: monitorCrumbs(),
      actions: Button({ text: 'New monitor', href: '/monitors/new', tone: 'primary' }),
    },
    [DataTable(monitorsTable(model))],
  );

/** `resource` describes the resource that its probe reads from, if any. */
export function MonitorView(monitor: Monitor, resource?: string): Renderable {
  const path = monitorPath(monitor);
  const actions = [
    Button({ text: 'Edit', href: `${path}/edit`, tone: 'primary' }),
    Button({ text: 'Subprobes', href: `${path}/subprobes` }),
    Button({ text: 'Silence', href: `/silences/new?monitorId=${monitor.id}` }),
    Button(
      monitor.archived
        ? { text: 'Restore', action: `${path}/restore` }
        : { text: 'Archive', action: `${path}/archive` },
    ),
    Confirm({
      text: 'Delete',
      question: `Delete ${monitor.name}?`,
      detail: 'Its subprobes, readings and silences go with it.',
      action: `${path}/delete`,
    }),
  ];
  const details = Details({
    Status: monitor.archived ? Badge('Archived') : Badge('In use', 'success'),
    Owner: monitor.owner,
    'Alert response': monitor.response,
    Version: monitor.version,
    Changed: new Date(monitor.changed),
  });
  return page(
    {
      name: 'Monitor',
      template: 'monitor',
      title: monitor.name,
      subtitle: monitor.description,
      breadcrumbs: monitorCrumbs(monitor),
      actions,
    },
    [
      details,
      ProbeView(monitor.probe, resource),
      MonitorTriggersView(monitor.triggers),
      MonitorLabelsView(monitor.labels),
    ],
  );
}

export interface MonitorForm {
  /** Absent for a new one. */
  monitor?: Named | undefined;
  form: FormState;
  labels: readonly Named[];
  resources: readonly ResourceChoice[];
  sample?: Sample | undefined;
  /** Where the form posts. Default: the page's own URL. */
  action?: string | undefined;
}

export function MonitorEdit({
  monitor,
  form,
  labels,
  resources,
  sample,
  action,
}: MonitorForm): Renderable {
  const title = monitor ? `Edit ${monitor.name}` : 'New monitor';
  const breadcrumbs = [...monitorCrumbs(monitor), { text: monitor ? 'Edit' : 'New' }];
  return formPage(
    {
      name: 'Monitor',
      template: 'monitor-edit',
      title,
      breadcrumbs,
      action,
      cancel: monitor ? monitorPath(monitor) : '/monitors',
    },
    form,
    [
      Field(form, { name: 'version', type: 'hidden' }),
      Field(form, { name: 'name', required: true, width: 6, help: '30 characters at most.' }),
      Field(form, { name: 'owner', width: 6 }),
      Field(form, { name: 'description', type: 'textarea', width: 6 }),
      Field(form, { name: 'response', label: 'Alert response', type: 'textarea', width: 6 }),
      ProbeEdit(form.at('probe'), resources, sample),
      MonitorTriggersEdit(form),
      MonitorLabelsEdit(form, labels),
    ],
  );
}
