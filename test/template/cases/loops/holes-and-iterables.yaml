template: "{{#each holes}}{{@index}}{{this}}{{/each}}{{#each iterable}}{{this}}{{@last}}{{/each}}"
like: handlebars
