template: <a href="{{a}}{{> p}}"></a>
partials:
  p: "{{b}}"
data:
  a: java
  b: script:x
html: <a href="javascript%3Ax"></a>
