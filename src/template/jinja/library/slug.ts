import { tableOf } from '../python/signature.js'
import type { Library } from './library.js'

export const JINJA2_SLUG: Library = { filter: tableOf({}) }
