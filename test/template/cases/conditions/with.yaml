template: "{{#with o}}{{a}}{{../n}}{{/with}}{{#with n}}{{this}}{{/with}}{{#with empty}}a{{else}}b{{/with}}"
like: handlebars
