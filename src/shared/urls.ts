/** A password may hold a bare slash, which only a port before it tells from a path. */
const LOGIN = /(?<![a-z+])([a-z+]{1,20}):\/\/([^/\s]{0,2000}|[^/\s:@[]{1,200}:(?!\d*\/)[^@\s]{1,2000})@/gi

/** Takes passwords and tokens out of every URL in a text. An SSH user name is no secret, and is needed. */
export function hideCredentials(text: string): string {
  if (!text.includes('://')) return text
  return text.replace(LOGIN, (_, scheme: string, user: string) =>
    /ssh$/i.test(scheme) ? `${scheme}://${user.split(':')[0]}@` : `${scheme}://`,
  )
}
