import fs from 'node:fs'
import { cac } from 'cac'
import { packageFile } from '../../shared/package-files.js'
import { flagsOf } from '../invocation.js'
import { COMMANDS, COMMON_FLAGS, type Command, FLAGS, type Flag, type FlagName, GENERATE } from '../table.js'

/** Prints the help of one command, or of tpl as a whole. */
export function printHelp(command?: Command): void {
  const cli = cac('tpl')
  cli.usage('<group> [...vars] [options]\n  $ tpl <command> [options]')
  cli.globalCommand.helpCallback = (sections) => [
    { body: command?.about ?? 'tpl lays out projects from template groups and pasted trees.' },
    ...sections
      .slice(1)
      .filter(({ title }) => !title?.startsWith('For more info'))
      // cac gives every --no-… flag a default that means nothing here.
      .map(({ title, body }) => ({ title, body: body.replace(/ (?:\(default: true\))?$/gm, '') })),
    ...(command ? [] : [{ body: `Each command has its own --help. The manual is in ${packageFile('docs')}.` }]),
  ]
  for (const { name, args, about } of COMMANDS) cli.command(`${name} ${args}`.trim(), about)
  const page = cli.commands[COMMANDS.indexOf(command as Command)] ?? cli.globalCommand
  const names: FlagName[] = command ? flagsOf(command) : [...COMMON_FLAGS, 'version']
  for (const name of names) {
    const { short, value, choices, about }: Flag = FLAGS[name]
    const usage = `${short ? `-${short}, ` : ''}--${name}${value ? ` <${value}>` : ''}`
    page.option(usage, choices ? `${about}: ${choices.join(', ')}` : about)
  }
  page.example(`  $ ${(command ?? GENERATE).example}`)
  page.outputHelp()
}

export function version(): string {
  return JSON.parse(fs.readFileSync(packageFile('package.json'), 'utf8')).version
}
