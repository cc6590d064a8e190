template: "{{#same n 0}}{{s}}{{else}}no{{/same}}{{#same n 1}}a{{else same n 0}}b{{/same}}{{#twice}}{{n}}{{/twice}}"
like: handlebars
