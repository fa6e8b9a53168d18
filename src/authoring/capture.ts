import fs from 'node:fs'
import path from 'node:path'
import { readFolder } from '../notation/folder.js'
import { mayHoldSecrets } from '../notation/sensitive.js'
import { withPaths } from '../notation/writers/names.js'
import { keyOf, printSpec, type SpecTree } from '../notation/writers/spec.js'
import type { Plan, PlanEntry } from '../render/plan/plan.js'
import { isExecutable, isInside, realPathOf } from '../shared/disk.js'
import { collect, TplError } from '../shared/errors.js'
import { MEGABYTE } from '../shared/limits.js'
import { RECORD_FOLDER } from '../shared/record-paths.js'
import { decodeText, encodeText, isBinary, toBuffer } from '../shared/text.js'
import type { TreeNode } from '../spec/model.js'
import { escapeEta } from '../spec/tags.js'
import { formatMode } from '../spec/tree.js'
import { isVarName } from '../spec/vars.js'
import type { Findings } from './findings.js'
import { Generaliser } from './generalise.js'
import { groupPlan } from './init.js'

const FILES_FOLDER = 'files'
const LARGEST_TEMPLATE = 4 * MEGABYTE
/** Under their own names these would be rendered, act on the group itself, or be left out by npm or `tpl add`. */
const NEEDS_SUFFIX = /\.eta$|^\.(?:gitignore|gitattributes|npmignore|npmrc)$/

interface CaptureOptions {
  name: string
  values: Map<string, string>
  /** Where the group goes, which is left out if it lies in the folder. */
  destination: string
}

/** The group that generates `folder` when it is given `values`. */
export async function capturePlan(
  folder: string,
  { name, values, destination }: CaptureOptions,
): Promise<Plan & { findings: Findings }> {
  const badName = [...values.keys()].find((one) => !isVarName(one))
  if (badName) throw new TplError('usage', `"${badName}" cannot be a var's name`, { hint: 'use letters, digits and _' })
  const [root, own] = [realPathOf(folder), realPathOf(destination)]
  if (root === own) {
    throw new TplError('usage', 'the group cannot go into the folder itself', { hint: 'name another with -d' })
  }

  const warnings: string[] = []
  const generaliser = new Generaliser(values)
  const entries: PlanEntry[] = []
  const tree: SpecTree = new Map()
  for (const [relative, node] of withPaths(
    await readFolder(folder, { onWarning: (warning) => warnings.push(warning) }),
  )) {
    const file = path.join(root, relative)
    if ((isInside(root, own) && isInside(own, file)) || isOnlyRecords(relative, node)) continue
    const template = relative
      .split('/')
      .map((part, index, all) => generaliser.name(part, index === all.length - 1 ? relative : undefined))
      .join('/')
    // These are declared in the spec, where git and npm cannot lose them.
    if (node.type === 'link')
      tree.set(keyOf(template), { $type: 'link', $target: generaliser.name(node.target ?? '', relative) })
    if (node.children?.length === 0) tree.set(keyOf(template), { $type: 'dir' })
    if (node.type !== 'file') continue
    const stats = fs.statSync(file)
    if (!stats.isFile()) {
      warnings.push(`${relative} is not a regular file, and is left out`)
      continue
    }
    if (mayHoldSecrets(node.name)) warnings.push(`${relative} may hold secrets: look at it before you share the group`)
    const content = stats.size <= LARGEST_TEMPLATE ? asTemplate(file, relative, generaliser) : undefined
    const isStorable = template.split('/').every((part) => Buffer.byteLength(part) < 250 && !part.startsWith('.tpl-'))
    // A file of `$from` takes only the run bit from the group, and a private one must stay private.
    const privateMode = (stats.mode & 0o044) === 0 ? formatMode(stats.mode & 0o777) : undefined
    const isInFiles = isStorable && !privateMode && (content !== undefined || !template.endsWith('.eta'))
    const stored = isInFiles ? `${FILES_FOLDER}/${template}` : `other/${entries.length}`
    const entry: PlanEntry = { path: content === undefined ? stored : `${stored}.eta`, type: 'file', madeFrom: file }
    entries.push(
      content === undefined
        ? { ...entry, copyFrom: file }
        : { ...entry, content, executable: isExecutable(stats.mode) },
    )
    if (!isInFiles) {
      tree.set(keyOf(template), { [content === undefined ? '$copy' : '$content']: entry.path, $mode: privateMode })
    }
  }
  for (const [one, value] of values) {
    if (!generaliser.findings.replaced.some((found) => found.var === one))
      warnings.push(`"${value}" (${one}) was not found in ${folder}`)
  }

  const hasFiles = entries.some((entry) => entry.path.startsWith(`${FILES_FOLDER}/`))
  const vars = new Map(
    [...values].map(([one, value]) => [one, { type: 'string', description: `for example ${value}` }]),
  )
  const spec = printSpec({
    description: `Captured from ${path.basename(root)}`,
    vars: vars.size > 0 ? vars : undefined,
    tree: hasFiles ? new Map([['$from', FILES_FOLDER], ...tree]) : tree,
  })
  return { ...groupPlan(name, spec, entries), warnings, findings: generaliser.findings }
}

/** In a group, a record would tie each new project to the captured one's past. */
function isOnlyRecords(relative: string, { name, children = [] }: TreeNode): boolean {
  return (
    `/${relative}/`.includes(`/${RECORD_FOLDER}/`) ||
    (name === '.tpl' && children.every((child) => child.name === 'generations'))
  )
}

/** Nothing for a file that is best copied as it is: it holds no value, or is not text. */
function asTemplate(file: string, relative: string, generaliser: Generaliser): string | Buffer | undefined {
  const bytes = fs.readFileSync(file)
  const decoded = collect([], () => decodeText(bytes, file))
  const isText =
    decoded && (decoded.encoding.startsWith('utf16') || !isBinary(bytes)) && toBuffer(encodeText(decoded)).equals(bytes)
  if (!decoded || !isText) return undefined
  const text = generaliser.content(decoded.text, relative)
  return text === escapeEta(decoded.text) && !NEEDS_SUFFIX.test(path.posix.basename(relative))
    ? undefined
    : encodeText({ ...decoded, text })
}
