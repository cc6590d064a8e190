import { Eta } from 'eta';

const eta = new Eta({ cache: true, autoTrim: false });
const sources = {
  row:
    '<tr class="<%= it.state %>"><td><a href="/monitors/<%= it.id %>"><%= it.name %></a></td>' +
    '<td><a href="/search?team=<%= it.team %>"><%= it.owner %></a></td><td><%= it.state %></td><td><%= it.value %></td>' +
    '<td><%= it.changed %></td><td><%= it.note %></td><td><% if (it.silenced) { %><b>silenced</b><% } else { %>active<% } %></td>' +
    '<td><% for (const label of it.labels) { %><span><%= label %></span><% } %></td></tr>',
  table:
    '<table><tbody><% for (const row of it.rows) { %><%~ include("@row", row) %><% } %></tbody></table>',
  fragment:
    '<p class="<%= it.state %>"><a href="/monitors/<%= it.id %>"><%= it.name %></a> <%= it.value %></p>',
  layout:
    '<!DOCTYPE html><html><head><title><%= it.name %></title></head><body><nav>' +
    '<% for (const crumb of it.breadcrumbs) { %><a href="<%= crumb.href %>"><%= crumb.text %></a><% } %></nav><%~ it.body %>' +
    '<script src="/monitor.js"></script>\n<script src="/trigger.js"></script></body></html>',
  monitor:
    '<% layout("@layout") %><h1><%= it.name %></h1><p><%= it.owner %>: <%= it.description %></p><%~ include("@probe", it.probe) %>' +
    '<ul><% for (const trigger of it.triggers) { %><%~ include("@trigger", trigger) %><% } %></ul><%~ include("@labels", it) %>',
  probe:
    '<dl><dt><%= it.expression %></dt><dd><%= it.warning %></dd><dd><%= it.error %></dd><dd><%= it.critical %></dd></dl>',
  trigger:
    '<li><%= it.level %> every <%= it.period %> min <%~ include("@target", it.target) %></li>',
  target: '<code><%= it.channel %></code>',
  labels: '<p><% for (const label of it.labels) { %><span><%= label %></span><% } %></p>',
};
// The row written into the loop, which spares Eta the cost of `include`.
sources.inlined = `<table><tbody><% for (const row of it.rows) { %>${sources.row.replaceAll('it.', 'row.')}<% } %></tbody></table>`;
for (const [name, source] of Object.entries(sources)) eta.loadTemplate(`@${name}`, source);

export const table = (rows) => eta.render('@table', { rows });
export const inlined = (rows) => eta.render('@inlined', { rows });
export const fragment = (row) => eta.render('@fragment', row);
export const page = (monitor) => eta.render('@monitor', monitor);
