template: '{{formatNumber "many"}}'
data: {}
error:
  says: not a number
