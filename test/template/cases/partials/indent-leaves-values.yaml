template: |2
    {{> field}}
partials:
  field: |
    <textarea>{{v}}</textarea>
data:
  v: |-
    a
    b
html: |2
    <textarea>a
  b</textarea>
