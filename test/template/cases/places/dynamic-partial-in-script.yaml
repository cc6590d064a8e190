template: <script>f({{> (lookup . "which")}})</script>
partials:
  p: "{{v}}"
data:
  v: </script>
  which: p
html: <script>f("\u003c/script\u003e")</script>
