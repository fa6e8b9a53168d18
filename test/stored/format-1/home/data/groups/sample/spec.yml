name: sample
vars:
  name:
  port: {default: 80}
tree:
  ${name}.txt: {$content: "<%= date() %> <%= uuid() %>\n\nport ${port}\n", $mode: 644}
  index.txt: {$content: "use ${name}", $inject: {at: end}}
  data.json: {$merge: json, $content: {port: "${port}"}}
