// This runs before anything else is loaded, and must parse in any Node.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
if (!(major > 22 || (major === 22 && minor >= 3) || (major === 20 && minor >= 19))) {
  console.error(`error: tpl needs Node 20.19 or a later 20, or 22.3 or later, and this is ${process.versions.node}`)
  process.exit(1)
}
