import { schemaText } from '../../authoring/init.js'
import { printData } from '../print/terminal.js'

export async function run(): Promise<undefined> {
  printData(schemaText())
}
