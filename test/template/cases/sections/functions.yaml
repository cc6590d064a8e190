template: "{{#wrap}}{{this}}{{/wrap}}{{#lambdas.list}}{{.}}{{/lambdas.list}}{{#missing}}a{{/missing}}"
like: handlebars
