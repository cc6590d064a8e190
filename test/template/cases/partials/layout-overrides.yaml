template: '{{#> layout}}{{#*inline "head"}}H{{/inline}}{{#*inline "content"}}C{{/inline}}{{/layout}}'
partials:
  layout: "{{#> head}}no head{{/head}}|{{> content}}"
like: handlebars
