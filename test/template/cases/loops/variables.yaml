template: "{{#each list}}{{@index}}{{@key}}{{@first}}{{@last}}{{this}},{{/each}}"
like: handlebars
