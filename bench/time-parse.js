import fs from 'node:fs'
import { parseTree } from '../dist/index.js'

const text = fs.readFileSync(process.argv[2], 'utf8')
await parseTree('.\n└── loads-the-reader.txt')
const start = performance.now()
await parseTree(text)
process.stderr.write(String(performance.now() - start))
