template: "{{#each list as |item|}}{{#> frame}}{{item}}{{@index}}{{/frame}}{{/each}}"
partials:
  frame: ({{> @partial-block}})
like: handlebars
