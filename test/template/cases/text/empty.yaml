template: ""
like: handlebars
