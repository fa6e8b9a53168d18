/** Whether a path is that of real environment values, as `.env`, `.envrc` and `.envs/web` are, and no sample of them. */
export function isEnvFile(file: string): boolean {
  return /(?:^|\/)\.env(?![.-](?:example|sample|template|dist)$)(?:[.-][^/]*)?$|\.env$|(?:^|\/)\.env(?:rc$|s?\/)/.test(
    file,
  )
}
