template: '{{#if t}}{{#*inline "p"}}in{{/inline}}{{> p}}{{/if}}{{> p}}'
partials:
  p: "[{{name}}{{s}}{{@index}}{{../s}}]"
like: handlebars
