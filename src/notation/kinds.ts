/** What a bare name is, when nothing in the tree says. */

function words(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/))
}

const FILES = words(`
  license licence unlicense readme changelog changes copying copyright authors contributors contributing maintainers
  notice codeowners makefile gnumakefile dockerfile containerfile gemfile rakefile procfile justfile vagrantfile cname
  .ds_store .nojekyll gradlew mvnw configure artisan pre-commit pre-push post-commit post-merge commit-msg _redirects _headers
`)
/** Files only when written so: `build` and `news` are folders. */
const CAPITAL_FILES = words(
  'BUILD WORKSPACE VERSION TODO NEWS INSTALL MANIFEST OWNERS HEAD DESCRIPTION NAMESPACE PKGBUILD PKG-INFO METADATA RECORD WHEEL Kconfig Kbuild',
)
const FOLDERS = words(`
  src source lib libs app apps bin cmd pkg internal test tests __tests__ spec e2e doc docs build dist out target public
  static assets images img css js styles fonts icons scripts tools config configs data db migrations models views
  controllers components pages layouts routes services utils helpers hooks types api core common shared vendor
  node_modules packages plugins modules examples templates resources include logs tmp cache venv __pycache__ fixtures
  meta-inf web-inf backend frontend client server middleware domain media input output r man share util model view controller service
  .git .github .gitlab .vscode .idea .vs .circleci .husky .devcontainer .config .cache .local .ssh .aws .cargo .venv
  .next .nuxt .output .svelte-kit .astro .vuepress .vitepress .docusaurus .storybook .changeset .yarn .mvn .gradle
  .terraform .tox .pytest_cache .well-known .expo .turbo .vercel .angular .docker .settings .claude .cursor .tpl
`)
/** Folders far more often than not, but also what scripts and settings are called. */
const ALSO_FILES = words(
  'app api build config core data db dist out spec test tmp cache target public source client server input output service',
)
/** Those that folders hardly ever end in. `.js` is here, though projects take it too. */
const EXTENSIONS = words(`
  md mdx rst txt tex adoc pdf doc docx csv tsv xls xlsx log json jsonc yml yaml toml ini cfg conf xml env lock properties
  html htm css scss sass less js jsx mjs cjs ts tsx vue svelte astro ejs hbs pug erb twig jinja j2 cshtml razor xaml
  py pyi ipynb rb php java kt kts gradle scala go mod sum rs c h cc cpp hpp cs csproj sln swift dart lua r jl ex exs
  sh bash ps1 bat cmd sql prisma graphql proto tf tfvars cmake example png jpg jpeg gif svg ico webp mp3 mp4 wav ttf exe
`)
const ROUTE_PART = /^(?:\[{1,2}[\w.-]+\]{1,2}|\([\w-]+\))$/
const FOLDER_SUFFIX =
  /\.(?:d|git|app|xcodeproj|xcworkspace|xcassets|imageset|appiconset|framework|bundle|lproj|egg-info|dist-info|com|net|io)$/
const PACKAGE_OR_PROJECT = /^(?:com|org|net|io)\.[a-z]+\.[a-z][a-z.]{4,}$|^[A-Z][\w.]*\.[A-Z][a-z]{2,}[A-Za-z]*$/
const EXTENSION = /[^\s.]?\.(?:[a-z][\w+-]{0,14}|7z|3[a-z]\w?)$/i
const VERSION = /\d\.(?:\d+|x)$/

export interface Kind {
  type: 'file' | 'dir'
  /** Whether the name could just as well be the other. */
  isGuess: boolean
}

export function kindOfName(name: string, parentName = ''): Kind {
  const lower = name.toLowerCase()
  if (CAPITAL_FILES.has(name) || FILES.has(lower)) return { type: 'file', isGuess: false }
  if (FOLDERS.has(lower) || VERSION.test(name) || ROUTE_PART.test(name)) return { type: 'dir', isGuess: false }
  if (/^(?:[A-Z][a-z]+file|LICEN[CS]E|README|COPYING)(?:$|[._-])/.test(name) && name !== 'Profile') {
    return { type: 'file', isGuess: false }
  }
  if (FOLDER_SUFFIX.test(name) || PACKAGE_OR_PROJECT.test(name)) return { type: 'dir', isGuess: true }
  if (name.lastIndexOf('.') === 0) {
    return {
      type: 'file',
      isGuess: !/^\.(?:env|git\w+|htaccess|[\w-]*(?:rc|ignore|config|keep|version|format|profile))$/.test(name),
    }
  }
  if (hasExtension(name)) return { type: 'file', isGuess: false }
  return { type: parentName === 'bin' || parentName === 'sbin' ? 'file' : 'dir', isGuess: true }
}

export function hasExtension(name: string): boolean {
  return EXTENSION.test(name.slice(-20))
}

/** Surer than `kindOfName`: enough to overrule what the tree's shape says. */
export function isPlainlyFile(name: string): boolean {
  const dot = name.lastIndexOf('.')
  if (dot > 0 && name[dot - 1] !== '/') return EXTENSIONS.has(name.slice(dot + 1))
  const { type, isGuess } = kindOfName(name.slice(name.lastIndexOf('/') + 1))
  return type === 'file' && !isGuess && /^\.|\/\.|[A-Z]/.test(name)
}

export function isKnownFolder(name: string): boolean {
  const { type, isGuess } = kindOfName(name)
  return type === 'dir' && !isGuess
}

export function isAlsoFileName(name: string): boolean {
  return ALSO_FILES.has(name.toLowerCase())
}

/** Folders are named for the many things in them. */
export function isPlural(name: string): boolean {
  return /^[^.]{2,}[a-hj-rtv-z]s$/i.test(name)
}
