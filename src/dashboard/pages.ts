import type { Renderable } from '../index.js';

interface Typed {
  type: string;
}

export interface Monitor {
  name: string;
  probe: Typed;
  triggers: { target: Typed }[];
  labels: object[];
}

export const ActiveIssues = (issues: object[]): Renderable => ({
  name: 'ActiveIssues',
  template: 'dashboard/issues',
  title: 'Active issues',
  data: { issues },
  breadcrumbs: [{ text: 'Active issues' }],
  scripts: ['dashboard/row-links.js'],
});

const typed = (name: string, value: Typed): Renderable => ({
  name,
  template: `dashboard/${value.type}`,
  data: value,
  immediate: true,
});

const MonitorTriggerView = (trigger: { target: Typed }): Renderable => ({
  name: 'Trigger',
  template: 'dashboard/trigger',
  data: trigger,
  children: [typed('Target', trigger.target)],
});

export const MonitorView = (monitor: Monitor): Renderable => ({
  name: 'Monitor',
  template: 'dashboard/monitor',
  title: monitor.name,
  data: { monitor },
  breadcrumbs: [{ text: 'Monitors', href: '/' }, { text: monitor.name }],
  scripts: ['dashboard/row-links.js'],
  children: [
    typed('Probe', monitor.probe),
    {
      name: 'Triggers',
      template: 'dashboard/triggers',
      aggregate: 'array',
      children: monitor.triggers.map(MonitorTriggerView),
    },
    { name: 'Labels', template: 'dashboard/labels', data: { labels: monitor.labels } },
  ],
});
