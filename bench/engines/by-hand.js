const REFERENCES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#x27;' };
const e = (text) =>
  /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (char) => REFERENCES[char]) : text;

function each(items, write) {
  let html = '';
  for (const item of items) html += write(item);
  return html;
}

const span = (label) => `<span>${e(label)}</span>`;

const line = (row) =>
  `<tr class="${e(row.state)}"><td><a href="/monitors/${row.id}">${e(row.name)}</a></td><td><a href="/search?team=${e(row.team)}">${e(row.owner)}</a></td><td>${e(row.state)}</td><td>${row.value}</td><td>${e(row.changed)}</td><td>${e(row.note)}</td><td>${row.silenced ? '<b>silenced</b>' : 'active'}</td><td>${each(row.labels, span)}</td></tr>`;

const crumb = ({ href, text }) => `<a href="${e(href)}">${e(text)}</a>`;
const trigger = ({ level, period, target }) =>
  `<li>${e(level)} every ${period} min <code>${e(target.channel)}</code></li>`;

export const table = (rows) => `<table><tbody>${each(rows, line)}</tbody></table>`;

export const fragment = (row) =>
  `<p class="${e(row.state)}"><a href="/monitors/${row.id}">${e(row.name)}</a> ${row.value}</p>`;

export const page = ({ name, owner, description, breadcrumbs, probe, triggers, labels }) =>
  `<!DOCTYPE html><html><head><title>${e(name)}</title></head><body><nav>${each(breadcrumbs, crumb)}</nav><h1>${e(name)}</h1><p>${e(owner)}: ${e(description)}</p><dl><dt>${e(probe.expression)}</dt><dd>${probe.warning}</dd><dd>${probe.error}</dd><dd>${probe.critical}</dd></dl><ul>${each(triggers, trigger)}</ul><p>${each(labels, span)}</p><script src="/monitor.js"></script>\n<script src="/trigger.js"></script></body></html>`;
