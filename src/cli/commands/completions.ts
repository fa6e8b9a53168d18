import { suggest } from '../../shared/suggest.js'
import { type Invocation, usage } from '../invocation.js'
import { printJson } from '../print/report.js'
import { printData } from '../print/terminal.js'
import { SHELLS } from '../table.js'

/** Each script hands the words so far to `tpl __complete`, and falls back on file names if that offers nothing. */
const SCRIPTS: Record<(typeof SHELLS)[number], string> = {
  bash: `_tpl() {
  local line=\${COMP_LINE:0:COMP_POINT} words candidate
  read -ra words <<<"$line"
  [[ $line == *[[:space:]] ]] && words+=('')
  # bash replaces only what follows the last = or :
  local word=\${words[\${#words[@]}-1]}
  local done=\${word%"\${word##*[=:]}"}
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("$(printf %q "\${candidate#"$done"}")")
  done < <("$1" __complete "\${words[@]:1}" 2>/dev/null)
  [[ \${COMPREPLY[0]} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _tpl tpl templates
`,
  zsh: `#compdef tpl templates
_tpl() {
  local -a candidates
  candidates=(\${(f)"$("$words[1]" __complete "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  (( $#candidates )) || { _files; return }
  compadd -S '' -- \${(M)candidates:#*=}
  compadd -- \${candidates:#*=}
}
if [[ $funcstack[1] == _tpl ]]; then _tpl "$@"; else compdef _tpl tpl templates; fi
`,
  fish: `function __tpl_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    set -l candidates (tpl __complete $words[2..] "$word" 2>/dev/null)
    if set -q candidates[1]
        printf '%s\\n' $candidates
    else
        __fish_complete_path "$word"
    end
end
complete -c tpl -f -a '(__tpl_complete)'
complete -c templates -w tpl
`,
}

export async function run({ args: [typed = ''], flags }: Invocation): Promise<undefined> {
  const shell = SHELLS.find((one) => one === typed)
  if (!shell) throw usage(`there are no completions for "${typed}"`, suggest(typed, SHELLS))
  if (flags.json) printJson({ shell, script: SCRIPTS[shell] })
  else printData(SCRIPTS[shell])
}
