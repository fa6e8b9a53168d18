/** The routes for tags that hold code. Only a run that meets such a tag loads them, and the parser with them. */
export { runDirectly } from './direct-route.js'
export { discardSandbox, runInSandbox } from './sandbox-route.js'
