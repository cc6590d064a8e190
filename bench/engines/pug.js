import pug from 'pug';

function lazily(source) {
  let compiled;
  return (data) => {
    compiled ??= pug.compile(source, { compileDebug: false });
    return compiled(data);
  };
}

const renderTable = lazily(`
mixin row(row)
  tr(class=row.state)
    td: a(href='/monitors/' + row.id)= row.name
    td: a(href='/search?team=' + row.team)= row.owner
    td= row.state
    td= row.value
    td= row.changed
    td= row.note
    td
      if row.silenced
        b silenced
      else
        | active
    td
      each label in row.labels
        span= label
table
  tbody
    each row in rows
      +row(row)`);

export const table = (rows) => renderTable({ rows });

export const fragment = lazily("p(class=state) #[a(href='/monitors/' + id)= name] #{value}");

export const page = lazily(`
mixin target(target)
  code= target.channel
mixin trigger(trigger)
  li #{trigger.level} every #{trigger.period} min #[+target(trigger.target)]
doctype html
html
  head: title= name
  body
    nav
      each crumb in breadcrumbs
        a(href=crumb.href)= crumb.text
    h1= name
    p #{owner}: #{description}
    dl
      dt= probe.expression
      dd= probe.warning
      dd= probe.error
      dd= probe.critical
    ul
      each trigger in triggers
        +trigger(trigger)
    p
      each label in labels
        span= label
    script(src='/monitor.js')
    != '\\n'
    script(src='/trigger.js')`);
