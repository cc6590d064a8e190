template: '{{eq 1 1}} {{eq 1 "1"}} {{ne 1 2}} {{lt 1 2}} {{lte 2 2}} {{gt 1 2}} {{gte 2 2}}'
data: {}
html: true false true true true false true
