import { schemaText } from '../../authoring/init.js'
import { printData } from '../terminal.js'

export async function run(): Promise<undefined> {
  printData(schemaText())
}
