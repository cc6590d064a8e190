template: "{{#> outer}}{{v}}{{/outer}}"
partials:
  outer: "{{> link}}"
  link: <a href="{{> @partial-block}}"></a>
data:
  v: javascript:x
html: <a href="about:invalid"></a>
