template: '{{lookup o "b c"}} {{lookup list 1}} {{lookup nil "x"}} {{lookup n "x"}} {{lookup o "constructor"}}'
like: handlebars
