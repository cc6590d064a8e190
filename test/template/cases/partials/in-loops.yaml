template: "{{#each people}}{{> p}}{{> tree}}{{/each}}{{> down o}}"
partials:
  p: "[{{name}}{{s}}{{@index}}{{../s}}]"
  tree: "{{name}}{{#each pets}}({{> leaf}}){{/each}}"
  leaf: "{{this}}"
  down: "{{#if deep}}{{> down deep}}{{else}}{{er}}{{/if}}"
like: handlebars
