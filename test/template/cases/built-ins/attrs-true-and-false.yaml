template: <a {{attrs draggable=true spellcheck=false contentEditable=false ARIA-busy=true}}>
data: {}
html: <a draggable="true" spellcheck="false" contentEditable="false" ARIA-busy="true">
