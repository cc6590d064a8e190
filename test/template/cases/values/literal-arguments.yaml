template: "{{join nil.x missing.x 1.5 -2 \"a\\\"b\" 'c' true null undefined}}"
like: handlebars
