import path from 'node:path'
import { capturePlan } from '../../authoring/capture.js'
import type { Findings } from '../../authoring/findings.js'
import { applyPlan } from '../../output/apply.js'
import { toValue } from '../../spec/yaml/node.js'
import { type Invocation, usage } from '../invocation.js'
import { applyOptions, givenValues } from '../options.js'
import { asGroupArgument, columns } from '../print/report.js'
import { reportRun, showChanges } from '../print/result.js'
import { printLine, STDOUT } from '../print/terminal.js'

const MOST_DOUBTFUL = 20

export async function run({ args: [folder = '', ...vars], flags }: Invocation): Promise<number> {
  const { dir: destination } = flags
  if (destination === undefined) {
    throw usage('tpl capture needs -d <dir> for the group', 'for example: tpl capture src name=App -d mygroup')
  }
  const values = new Map<string, string>()
  for (const [name, { node }] of await givenValues(vars, flags)) {
    const value = toValue(node)
    if (node.kind !== 'scalar' || value === '') {
      throw usage(`"${name}" must be text to look for`, `for example ${name}=UserCard`)
    }
    values.set(name, node.text)
  }
  const { findings, ...plan } = await capturePlan(folder, {
    name: flags.name ?? path.basename(path.resolve(destination)),
    values,
    destination,
  })
  const { replaced, doubtful } = findings
  const call = `See how to call it:\n  tpl show ${asGroupArgument(path.resolve(destination))}`
  const result = await applyPlan({ ...plan, message: call }, applyOptions(flags))
  if (result.dryRun) showChanges(flags, result)
  const report = describeFindings(findings, flags.verbose === true)
  if (report && !flags.json && !flags.quiet) printLine(STDOUT, report)
  return reportRun(flags, result, { replaced, doubtful })
}

function describeFindings({ replaced, doubtful }: Findings, isWhole: boolean): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
  const shown = isWhole ? doubtful : doubtful.slice(0, MOST_DOUBTFUL)
  const sections: [string, string[][]][] = [
    [
      'Replaced:',
      replaced.map(({ text, code, count, files }) => [
        text,
        `-> ${code}`,
        `${counted(count, 'time')} in ${counted(files, 'file')}`,
      ]),
    ],
    [
      'Check these, where the value is part of a longer name:',
      [
        ...shown.map(({ within, file, line, count }) => [
          within,
          `${file}${line ? `:${line}` : ''}${count > 1 ? ` and ${count - 1} more` : ''}`,
        ]),
        ...(shown.length < doubtful.length ? [[`… ${doubtful.length - shown.length} more`, '(-v lists them)']] : []),
      ],
    ],
  ]
  return sections
    .flatMap(([heading, rows]) => (rows.length > 0 ? `\n${heading}\n${columns(rows, '  ')}` : []))
    .join('\n')
}
