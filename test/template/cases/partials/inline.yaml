template: '{{> later o}}{{#*inline "later"}}{{a}}{{/inline}}{{#*inline "p"}}mine{{/inline}}{{> p}}'
partials:
  p: "[{{name}}{{s}}{{@index}}{{../s}}]"
like: handlebars
