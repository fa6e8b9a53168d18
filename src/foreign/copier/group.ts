import path from 'node:path'
import { errorsOf } from '../../shared/errors.js'
import { HIDDEN } from '../../shared/secrets.js'
import type { Code } from '../../spec/code.js'
import type { Group } from '../../spec/model.js'
import type { TemplateFolder } from '../folder.js'
import { lazyRoot } from '../outline.js'
import { syntaxOf } from '../syntax.js'
import { Templates } from '../templates.js'
import { Config } from './config.js'
import { Context } from './context.js'
import { exclusionsOf, matcherOf } from './patterns.js'
import { dueMigrations, dueTasks, readTasks, showTask } from './tasks.js'
import { FileTree } from './tree.js'
import { readQuestions, templatesIn, varOf, withDerivedSecrets } from './vars.js'

const RENDERED_KEYS = ['default', 'when', 'help', 'validator', 'placeholder', 'choices']

export function loadCopier(folder: TemplateFolder, specFile: string): Group {
  const config = new Config(folder, folder.readSpec(specFile))
  const own = { undefined: 'lenient' as const, tags: new Set(['yield' as const]), libraries: ['ansible' as const] }
  const templates = new Templates(
    folder,
    syntaxOf(own, config.items.get('_envops'), config.items.get('_jinja_extensions')),
    ['.'],
  )
  const context = new Context(config, templates)
  const questions = readQuestions(context)
  const tree = new FileTree(context)
  const [tasks, migrations] = [readTasks(config, '_tasks'), readTasks(config, '_migrations')]
  const message =
    (moment: 'before' | 'after'): Code<string> =>
    (setting) => {
      const key = `_message_${moment}_${setting.site.occasion === 'update' ? 'update' : 'copy'}`
      const locals = new Map([...setting.secrets].map((name) => [name, HIDDEN]))
      return context.fill(config.text(key) ?? '', config.at(key), setting, { locals })
    }
  const questionChecks = questions.flatMap((question) =>
    RENDERED_KEYS.flatMap((key) =>
      templatesIn(question.details.get(key) ?? null).map((text) => () => templates.parseText(text, question.atOf(key))),
    ),
  )
  return {
    name: path.basename(folder.root),
    vars: withDerivedSecrets(
      questions.map((question) => varOf(question, context)),
      context,
    ),
    root: lazyRoot({ expand: (setting) => [{ node: tree.rootNode(setting) }] }, () => tree.outline()),
    templates: new Map(),
    hooks: [],
    tests: [],
    track: false,
    asks: true,
    spec: config.spec,
    files: folder.files,
    foreign: {
      tool: 'copier',
      files: config.included.map(({ file }) => file),
      commands: [...tasks, ...migrations].map(showTask),
      hooks: {
        late: (setting) => [...dueTasks(tasks, context, setting), ...dueMigrations(migrations, context, setting)],
      },
      skipsHooks: (setting) =>
        setting.site.occasion === 'update' &&
        setting.site.withHooks &&
        tasks.some(
          (task) => dueTasks([task], context, setting, 'generate').length > dueTasks([task], context, setting).length,
        ),
      greeting: message('before'),
      message: message('after'),
      answersFile: (setting) => context.answersFile(setting),
      syntaxErrors: () => errorsOf([...questionChecks, ...tree.checks(matcherOf(exclusionsOf(config)))]),
    },
  }
}
