/** The files that a tutorial's commands are about. */

const HEREDOC = /^(?:\$ )?cat +(?:>>? *(\S+) +<<-? *['"]?\w+['"]?|<<-? *['"]?\w+['"]? *>>? *(\S+)) *$/m
const EDITOR = /(?:^|\n|&& )(?:\$ )?(?:sudo )?(?:nano|n?vim?|code|notepad) (\S+)\s*$/

/** The first file that commands such as `cat > a.js << 'EOF'` write. */
export function heredocTarget(commands: string): string | undefined {
  const found = commands.includes('<<') ? HEREDOC.exec(commands) : null
  return found?.[1] ?? found?.[2]
}

/** The file that the last command opens in an editor. */
export function editorTarget(commands: string): string | undefined {
  return EDITOR.exec(commands.slice(-500))?.[1]
}
