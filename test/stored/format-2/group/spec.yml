name: sample
version: 1.1.0
vars:
  name:
  port: {default: 80}
  key: {secret: true}
tree:
  ${name}.txt: {$content: "<%= date() %> <%= uuid() %>\n\nport ${port}\n"}
  secret.txt: {$content: "key ${key}\n\nport ${port}\n"}
  formatted.txt: {$content: "port ${port}\n"}
  logo.bin: {$content: "\0two"}
  index.txt: {$content: "use ${name}", $inject: {at: end}}
  data.json: {$merge: json, $content: {port: "${port}"}}
hooks:
  format:
    - [node, -e, "fs.writeFileSync('formatted.txt', fs.readFileSync('formatted.txt', 'utf8').toUpperCase())"]
