import { hasExtension } from '../kinds.js'
import type { Evidence } from '../leaves.js'

/** Lines around a tree that are no part of it. */

const PROMPT =
  /^(?:[$%❯➜λ](?: |$)|> ?(?:tree|ls|find|cd)\b|PS [^>]*>|[A-Z]:\\[^>]*>|(?:\(\S+\) )?\[?[\w.-]+@[\w.-]+[: ].*[$#%](?: |$)|~\S* ?[$❯%] |tree (?:-[^>]|\.(?![a-z])|\/[FAfa])|(?:ls|exa|eza|lsd|tar|du|unzip) -+[a-zA-Z]|find \S+ -[a-z]|find \.$|git ls-files)/
const FOOTER =
  /^(?:.* used in )?\d+ (?:director(?:y|ies)|folders?)(?:, \d+ files?)?$|^\d+ \p{L}+, \d+ \p{L}+$|^No subfolders exist/u
const WINDOWS_ROOT = /^[A-Z]:(?:\.|\\.*)?$/i

const COPY_BUTTON =
  /^(?:[\w+#-]{0,12}Copy ?(?:code|Edit|to clipboard)|(?:Copier le code|Code kopieren|Copiar c[oó]digo|Копировать код|コードをコピーする|코드 복사|复制(?:代码|编辑)?|複製(?:程式碼)?)|Use code with caution\.?)$/
const TITLE =
  /^(?:(?:the|my|project|folders?|files?|directory|repo|repository|code|source|app|and|&) ){1,4}(?:structure|layout|hierarchy|tree)$|^(?:[项項]目|目[录錄]|文件|工程|代码)+[结結][构構]$|^(?:ディレクトリ|フォルダ|ファイル|プロジェクト)構[成造]$|^(?:폴더|프로젝트|디렉토리|파일) ?구조$/i
const PROGRAMS = `sudo npm npx yarn pnpm bun deno node pip pip3 python python3 uv poetry pytest flask uvicorn cd mkdir touch
  cp ls cat git docker docker-compose kubectl cargo make mvn gradle dotnet java javac gcc php composer bundle rails curl
  chmod source bash sh brew apt terraform`
const COMMAND = new RegExp(
  String.raw`^(?:\$ |\./|go (?:run|mod|get|build|test)\b|make$|(?:${PROGRAMS.split(/\s+/).join('|')}) [^\s=:<>~!])`,
)
const CODE = new RegExp(
  [
    /[;{([]$|^[)\]}]+[;,]?$|^<\/|^<[a-z][\w-]* [\w-]+=|^<[!?]\w/,
    /\s(?:[:+!=]?=|===)\s|^[A-Z_]{2,}=|^"[^"]*": /,
    /\w\((?:\)|["'`]|[^)]{0,200}\)(?::$| \{))/,
    /^(?:import|from|export|package|use|using|def|class|func|fn|function|return|const|let|var|if|for|#include) [^\s#/(<-]/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
)

export function isCode(text: string): boolean {
  return text.length < 1000 && CODE.test(text.trim())
}

export function isCommand(text: string): boolean {
  return COMMAND.test(text)
}

/** What a chat shows above a block of code, and a copy from the screen takes along. */
export function isCopyButton(text: string): boolean {
  return text.length < 100 && COPY_BUTTON.test(text.trim())
}

/** As "Project structure" is. */
export function isTitle(name: string): boolean {
  return name.length < 100 && TITLE.test(name)
}

/** What the command and the footer around a tree tell of it. */
export function evidenceIn(line: string): Partial<Evidence> {
  const files = /, (\d+) files?$/.exec(line.slice(-30).trimEnd())?.[1]
  if (files) return { fileCount: Number(files), isExact: true }
  if (/\bfind .*-type f\b|\bgit ls-files\b/.test(line.slice(0, 300))) return { only: 'file' }
  return /\bfind .*-type d\b|\btree .*(?<= )-[a-zA-Z]*d|^\d+ director(?:y|ies)$/.test(line.slice(0, 300).trimEnd())
    ? { only: 'dir' }
    : {}
}

export function isPromptOrFooter(text: string): boolean {
  const head = text.slice(0, 300).trimEnd()
  return PROMPT.test(head) || FOOTER.test(head)
}

/** The line that Windows `tree` starts with, after its two lines about the volume. */
export function isWindowsRoot(text: string): boolean {
  return WINDOWS_ROOT.test(text.trimEnd()) && !isPromptOrFooter(text)
}

/** Whether a name, its comment already cut off, reads as a sentence. */
export function isProse(name: string, line: string): boolean {
  if (name.endsWith('/') || line.startsWith('"')) return false
  const count = name.split(' ', 7).length
  const ending = line.trimEnd().slice(-1)
  if ('。：！'.includes(ending) && !/^[!-~]+$/.test(name)) return true
  return (
    (count >= 5 && !hasExtension(name)) ||
    count >= 7 ||
    (count >= 2 && ':.!?'.includes(ending) && name.length >= line.trimEnd().length - 1)
  )
}
