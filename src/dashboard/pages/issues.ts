import {
  Badge,
  Button,
  DataTable,
  Link,
  Stat,
  type TableOptions,
  type TableRows,
} from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { type Named, STATES, type State, type Subprobe } from '../model.js';
import {
  durationOf,
  labelFilter,
  MonitorLink,
  page,
  Since,
  silencePath,
  stateColumn,
  subprobePath,
  TONES,
} from './parts.js';

const REFRESH_SECONDS = 30;

export interface Issues {
  url: string | URL;
  /** The subprobes that are not Normal. */
  issues: TableRows<Subprobe>;
  labels: readonly Named[];
  /** How many subprobes are in each state. */
  counts: Record<State, number>;
}

const issuesTable = ({ url, issues, labels }: Issues): TableOptions<Subprobe> => ({
  id: 'issues',
  label: 'Active issues',
  url,
  rows: issues,
  sort: '-state',
  filters: [labelFilter(labels)],
  empty: 'All is well: every subprobe is Normal.',
  csv: '/issues.csv',
  refreshSeconds: REFRESH_SECONDS,
  columns: [
    stateColumn(({ silenced }) => silenced && Badge('Silenced', 'info')),
    {
      key: 'monitor',
      value: ({ monitor }) => monitor.name,
      cell: ({ monitor }) => MonitorLink(monitor),
      secondary: true,
    },
    {
      key: 'name',
      label: 'Subprobe',
      cell: (row) => Link(row.name, subprobePath(row)),
      wrap: true,
    },
    {
      key: 'entered',
      label: 'Duration',
      value: ({ entered }) => durationOf(Date.now() - entered),
      rank: ({ entered }) => -entered,
      cell: ({ entered }) => Since(entered),
    },
    {
      key: 'actions',
      sortable: false,
      exported: false,
      align: 'end',
      cell: (row) => Button({ text: 'Silence', href: silencePath(row), small: true }),
    },
  ],
});

export function ActiveIssues(model: Issues): Renderable {
  const counts: Renderable = {
    name: 'Counts',
    id: 'counts',
    template: 'dashboard/counts',
    data: { seconds: REFRESH_SECONDS },
    aggregate: 'array',
    children: STATES.toReversed().map((state) =>
      Stat({ label: state, value: model.counts[state], tone: TONES[state] }),
    ),
  };
  const title = 'Active issues';
  const subtitle = 'Subprobes that are not Normal, worst first.';
  return page(
    { name: 'ActiveIssues', title, subtitle, breadcrumbs: [{ text: title, href: '/' }] },
    [counts, { ...DataTable(issuesTable(model)), styles: ['dashboard/issues.css'] }],
  );
}
