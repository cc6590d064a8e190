template: '{{#fill "s"}}{{a}}{{/fill}}{{#fill "s"}}{{b}}{{/fill}}<p title={{slot "s"}}>'
data:
  a: x
  b: y z
html: <p title=xy&#x20;z>
