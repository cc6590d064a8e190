template: '{{{url "/m/" q "edit" q=q page=2 gone=null}}}'
data:
  q: a&b c
html: /m/a%26b%20c/edit?q=a%26b%20c&page=2
