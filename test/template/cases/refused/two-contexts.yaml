template: "{{> p a b}}"
partials:
  p: "[{{name}}{{s}}{{@index}}{{../s}}]"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
