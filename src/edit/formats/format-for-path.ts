import type { Format } from './format.js'

const strictJson = async (): Promise<Format> => (await import('./json-outline.js')).strictJsonFormat
const json = async (): Promise<Format> => (await import('./json.js')).jsonFormat
const yaml = async (): Promise<Format> => (await import('./yaml.js')).yamlFormat
const toml = async (): Promise<Format> => (await import('./toml.js')).tomlFormat
const ini = async (): Promise<Format> => (await import('./ini.js')).iniFormat
const env = async (): Promise<Format> => (await import('./env.js')).envFormat
const requirements = async (): Promise<Format> => (await import('./requirements.js')).requirementsFormat
const ignore = async (): Promise<Format> => (await import('./ignore.js')).ignoreFormat

/** Each pattern sees a path that starts with a slash. The first one that fits decides. */
const KINDS: [RegExp, ...(() => Promise<Format>)[]][] = [
  [
    /\.(?:jsonc?|webmanifest|code-workspace|code-snippets)$|\/(?:composer|pipfile|flake|deno|bun)\.lock$/,
    strictJson,
    json,
  ],
  [/\/\.(?:babel|swc|jshint|nyc|c8|bower|firebase)rc$/, strictJson, json],
  [
    /\/\.(?:eslint|prettier|stylelint|release|lintstaged|commitlint|markdownlint|postcss|husky|renovate)rc$/,
    strictJson,
    json,
    yaml,
  ],
  [/\.(?:ya?ml|cff)$|\/(?:\.clang-format|\.clang-tidy|\.yamllint|\.condarc|\.ansible-lint|pubspec\.lock)$/, yaml],
  [/\.toml$|\/(?:pipfile|(?:cargo|poetry|uv|pdm)\.lock)$/, toml],
  [/\.(?:ini|cfg)$|\/\.?(?:editorconfig|flake8|pylintrc|coveragerc|npmrc|pypirc|gitconfig|gitmodules)$/, ini],
  [/\/\.env(?:[.-][^/]*)?$(?<!\.(?:[cm]?[jt]s|py|rb|php|md))|\.env$|\/\.flaskenv$|\/\.envs\/./, env],
  [/(?:requirements|constraints)[^/]*\.(?:txt|in|pip)$|\/requirements\/.+\.(?:txt|in|pip)$/, requirements],
  [/\.(?!hg)[\w-]*ignore$/, ignore],
]

/** The formats that a file of this name may have, likeliest first. Only their parsers are loaded. */
export function formatsForPath(path: string): Promise<Format[]> {
  const name = `/${path}`.toLowerCase().replace(/(?<=[^/])\.(?:dist|example|sample|template)$/, '')
  const [, ...loaders] = KINDS.find(([pattern]) => pattern.test(name)) ?? []
  return Promise.all(loaders.map((load) => load()))
}
