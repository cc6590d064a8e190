template: '{{#*inline "p"}}{{v}}{{/inline}}{{> link}}'
partials:
  link: <a href="{{> p}}"></a>
  p: /
data:
  v: javascript:x
html: <a href="about:invalid"></a>
