const SIGN = /[<>:"|?*\\]|[^ -\uffff]/
const DEVICE = /^(?:con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))/i
const FORBIDDEN = new RegExp(`${SIGN.source}|[. ]$|${DEVICE.source}`, 'i')

/** Why Windows forbids a name. Node can make some of these there, but other programs then cannot open or delete them. */
export function whyWindowsForbids(name: string): string | undefined {
  if (!FORBIDDEN.test(name) || name === '.' || name === '..') return undefined
  const [sign] = SIGN.exec(name) ?? []
  if (sign === '"') return 'it has a quote'
  if (sign) return sign < ' ' ? 'it has a control character' : `it has "${sign}"`
  const [device] = DEVICE.exec(name) ?? []
  if (device) return `${device.toUpperCase()} is a device`
  return name.endsWith('.') ? 'it ends in a dot' : 'it ends in a space'
}
