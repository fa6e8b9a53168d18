import fs from 'node:fs'
import variant from '@jitl/quickjs-wasmfile-release-sync'
import {
  DefaultIntrinsics,
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core'
import { MAX_TEMPLATE_BYTES, MEGABYTE } from '../../shared/limits.js'
import { ownsProcess } from '../../shared/own-process.js'
import { packageFile } from '../../shared/package-files.js'
import { PRELUDE } from './quickjs-prelude.js'

declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => never
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => never
}

/** Answers the sandbox's calls. Arguments and the answer are JSON. */
export type Host = (name: string, json: string) => string

export interface Sandbox {
  /** Runs one request of the prelude's. If this throws, the sandbox is unfit for further use. */
  run: (request: string, host: Host) => string
}

/** The command's exit would have to wait for V8 to finish optimising QuickJS. */
const NO_BACKGROUND_OPTIMISING = '--no-wasm-dynamic-tiering --no-wasm-tier-up'
/** Where C's `struct tm` holds the offset from UTC. */
const TM_GMTOFF_AT = 36
const PAGE_BYTES = 65536
/** Small enough that QuickJS notices runaway recursion before V8's own stack ends. */
const STACK_BYTES = 192 * 1024

/** Starts QuickJS, which has no files, environment, network or processes to offer. */
export async function startSandbox(helperNames: string[]): Promise<Sandbox> {
  const syncVariant = variant as unknown as QuickJSSyncVariant
  // V8 refuses code caches once a flag has changed, so all code is loaded first.
  await Promise.all([syncVariant.importFFI(), syncVariant.importModuleLoader()])
  if (ownsProcess()) process.getBuiltinModule('node:v8').setFlagsFromString(NO_BACKGROUND_OPTIMISING)
  // QuickJS cannot total its allocations under WebAssembly, so the limit is put on the memory itself.
  const wasmMemory = new WebAssembly.Memory({
    initial: (16 * MEGABYTE) / PAGE_BYTES,
    maximum: MAX_TEMPLATE_BYTES / PAGE_BYTES,
  })
  // The library's own way to compile it, in the background, takes three times as long.
  const compiled = new WebAssembly.Module(fs.readFileSync(packageFile('dist', 'quickjs.wasm')))
  const hosts: Host[] = []
  const instantiateWasm = (imports: object, onReady: (instance: never) => void): Record<string, never> => {
    overrideTimeZone(imports, wasmMemory, () => JSON.parse(hosts.at(-1)?.('#zone', '[]') ?? 'false'))
    onReady(new WebAssembly.Instance(compiled, imports))
    return {}
  }
  const options = { wasmMemory, emscriptenModule: { instantiateWasm } }
  const module = await newQuickJSWASMModuleFromVariant(newVariant(syncVariant, options))
  const runtime = module.newRuntime()
  runtime.setMaxStackSize(STACK_BYTES)
  const context = runtime.newContext({ intrinsics: { ...DefaultIntrinsics, TypedArrays: false } })

  const callHost = context.newFunction('host', (name, json) =>
    context.newString((hosts.at(-1) as Host)(context.getString(name), context.getString(json))),
  )
  const prelude = context.unwrapResult(context.evalCode(PRELUDE, 'prelude'))
  const names = context.newString(JSON.stringify(helperNames))
  const runTemplate = context.unwrapResult(context.callFunction(prelude, context.undefined, callHost, names))

  return {
    run(request, host) {
      hosts.push(host)
      const result = context
        .newString(request)
        .consume((text) => context.callFunction(runTemplate, context.undefined, text))
      hosts.pop()
      return context.unwrapResult(result).consume((text) => context.getString(text))
    },
  }
}

/**
 * QuickJS learns the time zone from C's `localtime`, which it imports. The imports' names are minified, so that one
 * is known by its code. `offset` gives seconds east of UTC, or false for this machine's zone.
 */
function overrideTimeZone(imports: object, memory: { buffer: ArrayBuffer }, offset: () => number | false): void {
  for (const table of Object.values(imports)) {
    const name = Object.keys(table).find((key) => String(table[key]).includes('getSeconds'))
    if (name === undefined) continue
    const localtime = table[name]
    table[name] = (time: bigint, result: number): void => {
      localtime(time, result)
      const seconds = offset()
      if (seconds !== false) new DataView(memory.buffer).setInt32(result + TM_GMTOFF_AT, seconds, true)
    }
  }
}
