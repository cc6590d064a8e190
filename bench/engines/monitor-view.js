import { sources } from './sources.js';

export const templates = {
  ...sources,
  rows: '<table><tbody>{{render _Array}}</tbody></table>',
  page:
    '<!DOCTYPE html><html><head><title>{{@title}}</title></head><body><nav>' +
    '{{#each @breadcrumbs}}<a href="{{href}}">{{text}}</a>{{/each}}</nav>{{@body}}{{@scripts}}</body></html>',
  monitor:
    '<h1>{{name}}</h1><p>{{owner}}: {{description}}</p>{{Probe._Render}}{{render Triggers}}{{render Labels}}',
  triggers: '<ul>{{render _Array}}</ul>',
  trigger: '<li>{{level}} every {{period}} min {{Target._Render}}</li>',
};

const Trigger = (trigger) => ({
  name: 'Trigger',
  template: 'trigger',
  data: trigger,
  scripts: ['/trigger.js'],
  children: [{ name: 'Target', template: 'target', data: trigger.target, immediate: true }],
});

export const MonitorView = (monitor) => ({
  name: 'Monitor',
  template: 'monitor',
  layout: 'page',
  data: monitor,
  title: monitor.name,
  breadcrumbs: monitor.breadcrumbs,
  scripts: ['/monitor.js'],
  children: [
    { name: 'Probe', template: 'probe', data: monitor.probe, immediate: true },
    {
      name: 'Triggers',
      template: 'triggers',
      aggregate: 'array',
      children: monitor.triggers.map(Trigger),
    },
    { name: 'Labels', template: 'labels', data: { labels: monitor.labels } },
  ],
});
