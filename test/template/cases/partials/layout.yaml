template: '{{#> layout}}{{#*inline "content"}}{{n}}{{/inline}}{{/layout}}'
partials:
  layout: "{{#> head}}no head{{/head}}|{{> content}}"
like: handlebars
