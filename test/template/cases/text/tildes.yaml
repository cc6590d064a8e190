template: |2-
   {{~n~}} 
   {{~#if t~}} 
   a 
   {{~else~}} b {{~/if~}} 
like: handlebars
