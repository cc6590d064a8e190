template: '{{> p}} {{> p people.[0]}} {{> p name="N"}} {{> p o name=n}} {{> p missing}} {{> p list s=1}}'
partials:
  p: "[{{name}}{{s}}{{@index}}{{../s}}]"
like: handlebars
