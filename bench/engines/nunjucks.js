import nunjucks from 'nunjucks';

const compile = (source) =>
  nunjucks.compile(source, new nunjucks.Environment([], { autoescape: true }));

const tableTemplate = compile(
  '{% macro line(row) %}<tr class="{{row.state}}"><td><a href="/monitors/{{row.id}}">{{row.name}}</a></td>' +
    '<td><a href="/search?team={{row.team}}">{{row.owner}}</a></td><td>{{row.state}}</td><td>{{row.value}}</td>' +
    '<td>{{row.changed}}</td><td>{{row.note}}</td><td>{% if row.silenced %}<b>silenced</b>{% else %}active{% endif %}</td>' +
    '<td>{% for label in row.labels %}<span>{{label}}</span>{% endfor %}</td></tr>{% endmacro %}' +
    '<table><tbody>{% for row in rows %}{{line(row)}}{% endfor %}</tbody></table>',
);
const fragmentTemplate = compile(
  '<p class="{{state}}"><a href="/monitors/{{id}}">{{name}}</a> {{value}}</p>',
);
const pageTemplate = compile(
  '{% macro item(t) %}<li>{{t.level}} every {{t.period}} min <code>{{t.target.channel}}</code></li>{% endmacro %}' +
    '<!DOCTYPE html><html><head><title>{{name}}</title></head><body><nav>' +
    '{% for crumb in breadcrumbs %}<a href="{{crumb.href}}">{{crumb.text}}</a>{% endfor %}</nav>' +
    '<h1>{{name}}</h1><p>{{owner}}: {{description}}</p><dl><dt>{{probe.expression}}</dt>' +
    '<dd>{{probe.warning}}</dd><dd>{{probe.error}}</dd><dd>{{probe.critical}}</dd></dl>' +
    '<ul>{% for t in triggers %}{{item(t)}}{% endfor %}</ul><p>{% for label in labels %}<span>{{label}}</span>{% endfor %}</p>' +
    '<script src="/monitor.js"></script>\n<script src="/trigger.js"></script></body></html>',
);

export const table = (rows) => tableTemplate.render({ rows });
export const fragment = (row) => fragmentTemplate.render(row);
export const page = (monitor) => pageTemplate.render(monitor);
