// The files behind the tables' Export links, which pass on a table's sort, search and filters.
import { tableCsv } from 'renderables/admin';
import type { ActiveIssues, MonitorsIndex } from 'renderables/dashboard';
import type { Named } from './model.js';

const PROBE_NAMES: Record<string, string> = { graphite: 'Graphite threshold', http: 'HTTP check' };

const labelFilter = (labels: readonly Named[]) => ({
  key: 'label',
  label: 'Label',
  all: 'All labels',
  options: labels.map(({ id, name }) => ({ value: id, text: name })),
});

const archivedFilter = {
  key: 'archived',
  label: 'Status',
  all: 'In use',
  options: [{ value: 'true', text: 'Archived' }],
};

function durationSince(time: number): string {
  const minutes = Math.max(0, Math.floor((Date.now() - time) / 60_000));
  const [days, hours] = [Math.floor(minutes / 1440), Math.floor(minutes / 60) % 24];
  const parts = Object.entries(days > 0 ? { d: days, h: hours } : { h: hours, min: minutes % 60 });
  return (
    parts.flatMap(([unit, count]) => (count > 0 ? `${count} ${unit}` : [])).join(' ') || '0 min'
  );
}

export const monitorsCsv = ({ url, monitors, labels }: Parameters<typeof MonitorsIndex>[0]) =>
  tableCsv({
    id: 'monitors',
    label: 'Monitors',
    url,
    rows: monitors,
    sort: 'name',
    filters: [labelFilter(labels), archivedFilter],
    columns: [
      { key: 'name' },
      { key: 'state' },
      { key: 'owner' },
      {
        key: 'probeType',
        label: 'Probe',
        value: ({ probeType }) => PROBE_NAMES[probeType] ?? probeType,
      },
      { key: 'subprobes' },
      { key: 'changed', value: ({ changed }) => new Date(changed) },
    ],
  });

export const issuesCsv = ({ url, issues, labels }: Parameters<typeof ActiveIssues>[0]) =>
  tableCsv({
    id: 'issues',
    label: 'Active issues',
    url,
    rows: issues,
    sort: '-state',
    filters: [labelFilter(labels)],
    columns: [
      { key: 'state' },
      { key: 'monitor', value: ({ monitor }) => monitor.name },
      { key: 'name', label: 'Subprobe' },
      { key: 'entered', label: 'Duration', value: ({ entered }) => durationSince(entered) },
    ],
  });
