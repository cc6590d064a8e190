template: |-
  first
    {{> p}}
partials:
  p: |-
    <p>
    {{url "/u" gone}}</p>
data: {}
error:
  code: TEMPLATE_FAILED
  file: p
  line: 2
  column: 1
  says: '{{url "/u" gone}} threw'
