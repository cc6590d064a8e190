import {
  Badge,
  Button,
  Confirm,
  DataTable,
  Details,
  Link,
  type TableRows,
} from '../../admin/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import type { Named, Reading, Sample, Subprobe, Typed } from '../model.js';
import {
  archivedFilter,
  MonitorLink,
  monitorCrumbs,
  monitorPath,
  page,
  Since,
  StateBadge,
  silencePath,
  stateColumn,
  subprobePath,
} from './parts.js';
import { ProbePreview } from './probes.js';

const crumbs = (monitor: Named): Breadcrumb[] => [
  ...monitorCrumbs(monitor),
  { text: 'Subprobes', href: `${monitorPath(monitor)}/subprobes` },
];

export function SubprobesIndex({
  url,
  monitor,
  subprobes,
}: {
  url: string | URL;
  monitor: Named;
  subprobes: TableRows<Subprobe>;
}): Renderable {
  const table = DataTable({
    id: 'subprobes',
    label: 'Subprobes',
    url,
    rows: subprobes,
    sort: '-state',
    filters: [archivedFilter],
    empty: 'This monitor has not reported any subprobes.',
    columns: [
      stateColumn<Subprobe>(({ silenced }) => silenced && Badge('Silenced', 'info')),
      { key: 'name', cell: (row) => Link(row.name, subprobePath(row)), wrap: true },
      {
        key: 'entered',
        label: 'Duration',
        rank: ({ entered }) => -entered,
        cell: ({ entered }) => Since(entered),
      },
    ],
  });
  return page(
    { name: 'Subprobes', title: `Subprobes of ${monitor.name}`, breadcrumbs: crumbs(monitor) },
    [table],
  );
}

export interface SubprobeDetail {
  url: string | URL;
  subprobe: Subprobe;
  /** Its monitor's probe, for the thresholds. */
  probe: Typed;
  readings: Sample['readings'];
}

export function SubprobeView({ url, subprobe, probe, readings }: SubprobeDetail): Renderable {
  const { name, monitor, archived } = subprobe;
  const path = subprobePath(subprobe);
  const actions = [
    Button({ text: 'Silence', href: silencePath(subprobe), tone: 'primary' }),
    Button(
      archived
        ? { text: 'Restore', action: `${path}/restore` }
        : { text: 'Archive', action: `${path}/archive` },
    ),
    Confirm({
      text: 'Delete',
      question: 'Delete this subprobe?',
      detail: 'Its readings go with it.',
      action: `${path}/delete`,
    }),
  ];
  const details = Details({
    State: [
      StateBadge(subprobe.state),
      subprobe.silenced && Badge('Silenced', 'info'),
      archived && Badge('Archived'),
    ],
    Since: new Date(subprobe.entered),
    Duration: Since(subprobe.entered),
    Monitor: MonitorLink(monitor),
  });
  const table = DataTable<Reading>({
    id: 'readings',
    label: 'Readings',
    url,
    rows: readings,
    sort: '-time',
    searchable: false,
    pageSize: 10,
    empty: 'There are no readings yet.',
    columns: [
      { key: 'time', value: ({ time }) => new Date(time) },
      stateColumn(),
      { key: 'value', align: 'end' },
    ],
  });
  const breadcrumbs = [...crumbs(monitor), { text: name, href: path }];
  return page({ name: 'Subprobe', template: 'subprobe', title: name, breadcrumbs, actions }, [
    details,
    ProbePreview(probe, { name: 'Readings', readings }),
    table,
  ]);
}
