/** The Handlebars templates, which Handlebars and this package both run. */
export const sources = {
  row:
    '<tr class="{{state}}"><td><a href="/monitors/{{id}}">{{name}}</a></td>' +
    '<td><a href="/search?team={{team}}">{{owner}}</a></td><td>{{state}}</td><td>{{value}}</td>' +
    '<td>{{changed}}</td><td>{{note}}</td><td>{{#if silenced}}<b>silenced</b>{{else}}active{{/if}}</td>' +
    '<td>{{#each labels}}<span>{{this}}</span>{{/each}}</td></tr>',
  table: '<table><tbody>{{#each rows}}{{> row}}{{/each}}</tbody></table>',
  fragment: '<p class="{{state}}"><a href="/monitors/{{id}}">{{name}}</a> {{value}}</p>',
  layout:
    '<!DOCTYPE html><html><head><title>{{name}}</title></head><body><nav>' +
    '{{#each breadcrumbs}}<a href="{{href}}">{{text}}</a>{{/each}}</nav>{{{body}}}' +
    '<script src="/monitor.js"></script>\n<script src="/trigger.js"></script></body></html>',
  monitor:
    '<h1>{{name}}</h1><p>{{owner}}: {{description}}</p>{{> probe probe}}' +
    '<ul>{{#each triggers}}{{> trigger}}{{/each}}</ul>{{> labels}}',
  probe:
    '<dl><dt>{{expression}}</dt><dd>{{warning}}</dd><dd>{{error}}</dd><dd>{{critical}}</dd></dl>',
  trigger: '<li>{{level}} every {{period}} min {{> target target}}</li>',
  target: '<code>{{channel}}</code>',
  labels: '<p>{{#each labels}}<span>{{this}}</span>{{/each}}</p>',
};
