import {
  Badge,
  Button,
  Confirm,
  DataTable,
  Details,
  Field,
  type FormState,
  Link,
  type TableRows,
  Tabs,
} from '../../admin/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import { type Named, PHASES, type Phase, type Silence } from '../model.js';
import { choicesOf } from './members.js';
import { durationOf, formPage, MonitorLink, Pattern, page } from './parts.js';
import { PatternField } from './triggers.js';

const NAMES: Record<Phase, string> = { current: 'Current', future: 'Future', past: 'Past' };

const pathOf = (silence?: Silence): string => (silence ? `/silences/${silence.id}` : '/silences');

const crumbs = (silence?: Silence): Breadcrumb[] => [
  { text: 'Silences', href: pathOf() },
  ...(silence ? [{ text: silence.monitor.name, href: pathOf(silence) }] : []),
];

export function SilencesIndex({
  url,
  silences,
}: {
  url: string | URL;
  silences: Record<Phase, TableRows<Silence>>;
}): Renderable {
  const tabs = PHASES.map((phase) => ({
    key: phase,
    text: NAMES[phase],
    content: DataTable({
      id: 'silences',
      label: `${NAMES[phase]} silences`,
      url,
      rows: silences[phase],
      sort: phase === 'past' ? '-end' : 'start',
      empty: `There are no ${phase} silences.`,
      columns: [
        {
          key: 'monitor',
          value: ({ monitor }) => monitor.name,
          cell: (silence) => Link(silence.monitor.name, pathOf(silence)),
        },
        {
          key: 'pattern',
          label: 'Subprobes',
          cell: ({ pattern }) => Pattern(pattern),
          secondary: true,
        },
        { key: 'start', value: ({ start }) => new Date(start), secondary: phase !== 'future' },
        { key: 'end', value: ({ end }) => new Date(end), secondary: phase === 'future' },
      ],
    }),
  }));
  const actions = Button({ text: 'New silence', href: '/silences/new', tone: 'primary' });
  return page(
    {
      name: 'Silences',
      title: 'Silences',
      subtitle: 'Times when a monitor sends no alerts.',
      breadcrumbs: crumbs(),
      actions,
    },
    [Tabs({ id: 'phases', label: 'Silences by time', url, tabs })],
  );
}

export function SilenceView(silence: Silence, now: number = Date.now()): Renderable {
  const { monitor, pattern, start, end } = silence;
  const path = pathOf(silence);
  const phase = now < start ? 'future' : now < end ? 'current' : 'past';
  const actions = [
    Button({ text: 'Edit', href: `${path}/edit`, tone: 'primary' }),
    phase === 'current' && Button({ text: 'End now', action: `${path}/end` }),
    Confirm({ text: 'Delete', question: 'Delete this silence?', action: `${path}/delete` }),
  ];
  const details = Details({
    Status: Badge(NAMES[phase], phase === 'current' ? 'info' : 'secondary'),
    Monitor: MonitorLink(monitor),
    Subprobes: Pattern(pattern),
    Start: new Date(start),
    End: new Date(end),
    Length: durationOf(end - start),
  });
  return page(
    {
      name: 'Silence',
      template: 'silence',
      title: `Silence for ${monitor.name}`,
      breadcrumbs: crumbs(silence),
      actions,
    },
    [details],
  );
}

/** `silence` is absent for a new one. */
export function SilenceEdit({
  silence,
  form,
  monitors,
  action,
}: {
  silence?: Silence | undefined;
  form: FormState;
  monitors: readonly Named[];
  /** Where the form posts. Default: the page's own URL. */
  action?: string | undefined;
}): Renderable {
  const title = silence ? 'Edit silence' : 'New silence';
  const breadcrumbs = [...crumbs(silence), { text: silence ? 'Edit' : 'New' }];
  const options = silence ? choicesOf([silence.monitor]).slice(1) : choicesOf(monitors);
  const saved = (name: 'start' | 'end') => ({
    'data-saved': silence && new Date(silence[name]).toISOString().slice(0, 16),
  });
  const help = silence && 'The monitor and the pattern cannot change.';
  const node = formPage(
    {
      name: 'Silence',
      template: 'silence-edit',
      title,
      breadcrumbs,
      action,
      cancel: pathOf(silence),
    },
    form,
    [
      Field(form, {
        name: 'monitorId',
        label: 'Monitor',
        options,
        required: true,
        width: 6,
        help,
      }),
      PatternField(form, 6, silence !== undefined),
      Field(form, {
        name: 'start',
        label: 'Start (UTC)',
        type: 'datetime-local',
        timeZone: 'UTC',
        attributes: saved('start'),
      }),
      Field(form, { name: 'startNow', type: 'checkbox' }),
      Field(form, {
        name: 'end',
        label: 'End (UTC)',
        attributes: saved('end'),
        type: 'datetime-local',
        timeZone: 'UTC',
        help: silence ? undefined : 'At most 14 days after the start.',
      }),
      ...(silence ? [Field(form, { name: 'endNow', type: 'checkbox' })] : []),
    ],
  );
  return { ...node, scripts: [...(node.scripts ?? []), 'dashboard/silence-edit.js'] };
}
