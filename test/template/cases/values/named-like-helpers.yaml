template: "{{json}} {{url}} {{slot}} {{render}} {{fill}} {{asset}} {{attrs}} {{classes}} {{eq}} {{not}} {{formatDate}} {{#slot}}{{this}}{{/slot}}{{#if url}}!{{/if}}"
data:
  json: json
  url: url
  slot: slot
  render: render
  fill: fill
  asset: asset
  attrs: attrs
  classes: classes
  eq: eq
  not: not
  formatDate: formatDate
html: json url slot render fill asset attrs classes eq not formatDate slot!
