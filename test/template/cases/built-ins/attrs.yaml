template: <a {{attrs o id=q hidden=true open=false aria-busy=false}}>
data:
  o:
    a: 1
  q: a&b c
html: <a a="1" id="a&amp;b c" hidden aria-busy="false">
