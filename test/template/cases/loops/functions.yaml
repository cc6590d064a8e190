template: "{{#each lambdas.list}}{{this}}{{/each}}{{#each list as |upper|}}{{upper}}{{/each}}"
like: handlebars
