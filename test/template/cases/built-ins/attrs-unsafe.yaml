template: '<a{{attrs href="javascript:x" style="top: 1px; a: url(x)"}}>'
data: {}
html: '<a href="about:invalid" style="top: 1px; a: invalid">'
