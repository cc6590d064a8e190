template: "{{constructor}} {{o.constructor}} {{o.__proto__}} {{o.toString}} {{list.map.name}} {{s.bold}}"
like: handlebars
