import {
  Badge,
  type Column,
  Form,
  type FormState,
  Heading,
  type HeadingOptions,
  Link,
  type Tone,
} from '../../admin/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import { type Named, STATES, type State, type Subprobe } from '../model.js';

export const TONES: Record<State, Tone> = {
  Normal: 'success',
  Warning: 'warning',
  Unknown: 'secondary',
  Error: 'danger',
  Critical: 'critical',
};

export const StateBadge = (state: State): Renderable => Badge(state, TONES[state]);

export const named = (name: string, node: Renderable): Renderable => ({ ...node, name });

export const monitorPath = ({ id }: Named): string => `/monitors/${id}`;
export const subprobePath = ({ id, monitor }: Subprobe): string =>
  `${monitorPath(monitor)}/subprobes/${id}`;
export const MonitorLink = (monitor: Named): Renderable => Link(monitor.name, monitorPath(monitor));

export const monitorCrumbs = (monitor?: Named): Breadcrumb[] => [
  { text: 'Monitors', href: '/monitors' },
  ...(monitor ? [{ text: monitor.name, href: monitorPath(monitor) }] : []),
];

/** The form for a new silence that covers just this subprobe. */
export function silencePath({ monitor, name }: Subprobe): string {
  const pattern = `^${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}$`;
  return `/silences/new?${new URLSearchParams({ monitorId: String(monitor.id), pattern })}`;
}

export const Pattern = (pattern: string | undefined): Renderable => ({
  template: 'dashboard/pattern',
  data: { pattern },
});

export function durationOf(milliseconds: number): string {
  const minutes = Math.max(0, Math.floor(milliseconds / 60_000));
  const [days, hours] = [Math.floor(minutes / 1440), Math.floor(minutes / 60) % 24];
  const parts =
    days > 0
      ? [`${days} d`, hours > 0 && `${hours} h`]
      : [hours > 0 && `${hours} h`, (hours === 0 || minutes % 60 > 0) && `${minutes % 60} min`];
  return parts.filter(Boolean).join(' ');
}

/** How long ago a time was, by `locals.now`. */
export const Since = (time: number): Renderable => ({
  template: 'dashboard/since',
  data: ({ locals }) => ({
    time: new Date(time).toISOString(),
    text: durationOf(Number(locals.now ?? Date.now()) - time),
  }),
});

/** Sorts by rank, and exports by name. */
export const stateColumn = <Row extends { state: State | undefined }>(
  more?: (row: Row) => Renderable | false,
): Column<Row> => ({
  key: 'state',
  rank: ({ state }) => (state ? STATES.indexOf(state) : undefined),
  cell: (row) => [row.state && StateBadge(row.state), more?.(row)],
});

export const labelFilter = (labels: readonly Named[]) => ({
  key: 'label',
  label: 'Label',
  all: 'All labels',
  options: labels.map(({ id, name }) => ({ value: id, text: name })),
});

export const archivedFilter = {
  key: 'archived',
  label: 'Status',
  all: 'In use',
  options: [{ value: 'true', text: 'Archived' }],
};

interface PageOptions extends HeadingOptions {
  name: string;
  /** Below `views/dashboard`. */
  template?: string;
  breadcrumbs: Breadcrumb[];
}

/** A page whose template finds its heading, and its other children, by name. */
export function page(
  { name, template = 'index', breadcrumbs, ...heading }: PageOptions,
  children: Renderable[],
): Renderable {
  return {
    name,
    template: `dashboard/${template}`,
    breadcrumbs,
    children: [Heading(heading), ...children],
  };
}

/** The same, for a template that puts its children in the kit's `form-frame`. */
export function formPage(
  options: PageOptions & { cancel: string; action: string | undefined },
  form: FormState,
  children: Renderable[],
): Renderable {
  const { cancel, action, ...heading } = options;
  const { data, scripts } = Form(form, { cancel, ...(action && { action }), content: [] });
  return { ...page(heading, children), data, scripts };
}
