template: '{{#*inline "r"}}{{#if deep}}{{> r deep}}{{/if}}.{{/inline}}{{> r o}}'
like: handlebars
