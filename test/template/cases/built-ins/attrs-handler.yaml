template: <a {{attrs onclick=q}}>
data:
  q: a&b c
error:
  says: holds code
