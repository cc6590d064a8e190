template: "{{nope a=1}} {{#nope a=1}}x{{/nope}} {{upper (nope)}}"
like: handlebars
