template: a\{{s}} \\{{n}} {{! note }} {{!-- {{s}} --}} ${x} `t` \   "q"
like: handlebars
