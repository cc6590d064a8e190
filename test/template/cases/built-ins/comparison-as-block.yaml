template: "{{#eq 1 1}}a{{/eq}}"
data: {}
error:
  says: "{{#if (eq …)}}"
