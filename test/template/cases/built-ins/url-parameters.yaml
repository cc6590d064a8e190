template: '{{{url "/s?page=1&sort=n#top" page=2}}} {{{url "/s?a=1" a=null}}}'
data: {}
html: /s?sort=n&page=2#top /s
