import fs from 'node:fs'
import Ajv from 'ajv'
import standaloneCode from 'ajv/dist/standalone/index.js'

/**
 * Compiling the schema at each start would cost more than the whole rest of a small run. Most of a validator is its
 * errors, so every run gets one that only says yes or no, and a faulty spec loads the other.
 */
export function compileSchema() {
  const text = fs.readFileSync('schemas/spec.schema.json', 'utf8')
  writeValidator('src/spec/schema-validator.js', JSON.parse(text), { allErrors: true, verbose: true })
  // A property that is called "description" has a schema for its value, never a text.
  const isProse = (key, value) => key === 'description' && typeof value === 'string'
  const { $schema, definitions, ...root } = JSON.parse(text, (key, value) => (isProse(key, value) ? undefined : value))
  const silent = Object.entries(definitions).map(([name, one]) => [name, withoutErrors(one)])
  writeValidator('src/spec/schema-check.js', {
    $schema,
    ...withoutErrors(root),
    definitions: Object.fromEntries(silent),
  })
}

/** Ajv writes no code for the errors inside a `not`. */
function withoutErrors(schema) {
  return { not: { not: schema } }
}

function writeValidator(file, schema, options) {
  const code = { source: true, esm: true }
  const ajv = new Ajv({ allowUnionTypes: true, inlineRefs: false, messages: false, code, ...options })
  fs.writeFileSync(file, standaloneCode(ajv, ajv.compile(schema)))
}
