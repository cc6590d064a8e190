template: '{{upper s}} {{bold s}} {{upper (join n (upper "x"))}} {{pairs a=1 b=(upper s) c=o.a}}'
like: handlebars
