template: <script>x = {{> list}}</script>
partials:
  list: "[{{v}}{{#with next}}, {{> list}}{{/with}}]"
data:
  v: a
  next:
    v: b
    next:
      v: c
html: <script>x = ["a", ["b", ["c"]]]</script>
