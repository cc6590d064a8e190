template: '{{#fill "to"}}{{v}}{{/fill}}<a href="{{slot "to"}}"></a>'
data:
  v: javascript:x
html: <a href="about:invalid"></a>
