template: "{{#> frameWith}}{{a}}{{@index}}{{../n}}{{/frameWith}}{{> optional}}{{#> optional}}x{{/optional}}"
partials:
  frameWith: "{{#each list}}{{> @partial-block o}}{{@index}}{{/each}}"
  optional: "{{#if @partial-block}}{{> @partial-block}}{{else}}none{{/if}}"
like: handlebars
