template: '{{#each list}}{{about}} {{upper (about)}}{{/each}} {{pick o "a"}} {{pick o "toString"}}'
like: handlebars
