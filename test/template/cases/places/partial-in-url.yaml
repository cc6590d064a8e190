template: <a href="/s?q={{> p}}">{{> p}}</a>
partials:
  p: "{{v}}"
data:
  v: a "b"&
html: <a href="/s?q=a%20%22b%22%26">a &quot;b&quot;&amp;</a>
