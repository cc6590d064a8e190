template: '{{#*inline "link"}}<a href="{{> @partial-block}}"></a>{{/inline}}{{> user}}'
partials:
  user: "{{#> link}}{{v}}{{/link}}"
data:
  v: javascript:x
html: <a href="about:invalid"></a>
