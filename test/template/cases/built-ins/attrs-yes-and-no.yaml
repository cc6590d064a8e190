template: <a {{attrs translate=false autocomplete=false data-hx-boost=true data-turbo=false}}>
data: {}
html: <a translate="no" autocomplete="off" data-hx-boost="true" data-turbo="false">
