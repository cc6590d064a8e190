template: '{{#*inline "leaf"}}!{{this}}{{/inline}}{{> tree people.[0]}}'
partials:
  tree: "{{name}}{{#each pets}}({{> leaf}}){{/each}}"
  leaf: "{{this}}"
like: handlebars
