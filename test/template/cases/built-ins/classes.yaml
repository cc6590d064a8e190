template: '{{classes "btn" missing on=true off=none}}'
data:
  none: []
html: btn on
