template: '{{> a/b}} {{> "with space"}} {{> [with space]}} {{> 7}} {{> (lookup . "which") o}}'
partials:
  "7": seven
  p: "[{{name}}{{s}}{{@index}}{{../s}}]"
  a/b: nested
  with space: sp
like: handlebars
