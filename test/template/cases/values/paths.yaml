template: "{{o.a}} {{o/a}} {{o.[b c]}} {{o.deep.er}} {{o.no.way}} {{nil.x}} {{s.length}} {{list.[1]}}"
like: handlebars
