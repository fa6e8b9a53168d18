import fs from 'node:fs'
import { printSpec } from '../notation/writers/spec.js'
import { type Plan, planOf } from '../render/plan/plan.js'
import { packageFile } from '../shared/package-files.js'

const SCHEMA_NAME = 'spec.schema.json'

/** Tells editors that use the YAML language server where the schema is. */
const SCHEMA_COMMENT = `# yaml-language-server: $schema=./${SCHEMA_NAME}\n`

const SPEC = `description: A greeting script
vars:
  name:
    description: Who to greet
  loud:
    default: false
templates:
  greet.sh:
tree:
  \${kebab(name)}:
    greet.sh:
      $content: "&greet.sh"
    README.md:
      $content: |
        # Greets \${name}
tests:
  - name: world
    vars: {name: World}
    expect: tests/world
`

const TEMPLATE = `<% if (loud) { %>
echo "HELLO, <%= upper(name) %>!"
<% } else { %>
echo "Hello, <%= name %>."
<% } %>
`

export function schemaText(): string {
  return fs.readFileSync(packageFile('schemas', SCHEMA_NAME), 'utf8')
}

/** A group's folder, with a copy of the schema that works on every teammate's machine. */
export function groupPlan(name: string, spec: string, entries: Plan['entries']): Plan {
  const files = { 'spec.yml': SCHEMA_COMMENT + printSpec({ name }) + spec, [SCHEMA_NAME]: schemaText() }
  return planOf(name, [...asEntries(files), ...entries])
}

export function initPlan(name: string): Plan {
  const files = {
    'greet.sh.eta': TEMPLATE,
    'tests/world/world/greet.sh': 'echo "Hello, World."\n',
    'tests/world/world/README.md': '# Greets World\n',
  }
  return groupPlan(name, SPEC, asEntries(files))
}

function asEntries(files: Record<string, string>): Plan['entries'] {
  return Object.entries(files).map(([path, content]) => ({ path, type: 'file', content }))
}
