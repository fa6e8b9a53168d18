// Random Eta programs. Most of the code is well typed, so that it runs; the rest is near what the direct route allows.
import fc from 'fast-check'

const of = fc.constantFrom
/** Fills the holes of a text from arbitraries. */
const code = (texts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: texts }, ...values))
const mostly = (usual, odd, weight = 150) => fc.oneof({ arbitrary: usual, weight }, odd)
const lines = (text) => text.trim().split(/\s*(?:\n| {2,})\s*/)

const ODD_EXPRESSIONS = lines(String.raw`
  gone  it  it.gone  it.hidden  unset  o.gone  o.gone.k  o?.gone?.k.l  (o.gone?.k).l  null  undefined  NaN  Infinity
  this  arguments  let  yield  upper  title  include  here  here.gone  Object  typeof gone  typeof upper  typeof Math
  o.constructor  o.__proto__  o['toString']  o.hasOwnProperty  xs.map  xs['0']  xs[-1]  xs[0.5]  s[9]  s[-1]  n.k
  it.constructor  it.__proto__  it[xs]  ({__proto__: o}).k  ({toJSON: 1})  ({2: 1, 1: 2})  ({'2': 1, b: 0, '1': 2})
  ({get k() { return 1 }}).k  ({...o})  ({[s]: 1})  [...xs]  [, 1]  [undefined]  [null]  [xs, xs]  [o]  -0  0 * -1  1 / 0
  010  0x10  1e21  1_0  1n  .5  0.1 + 0.2  1 / 3  1 / 30000000  100000000000000 * 100000000000000  2 ** 3  +s  ~n  n | 1
  '1' == 1  '' == false  null == unset  '2' < 10  xs === xs  xs === same  [xs].includes(same)  xs + 1  true + 1  s * 2
  'k' in o  void 0  (1, 2)  n = 2  n++  a ?? b || c  /a/.test(s)  s.replace(/a/g, 'b')  s.replace('a', '$&$&')
  s.split()  s.split('', 1)  s.includes('a', 1)  s.slice('1')  s.slice(0.5)  s.repeat(-1)  s.at()  s.padEnd(3, '')
  s.trim?.()  (s.trim)()  s['trim']()  xs.includes()  xs.join(null)  xs.sort()  xs.push(1)  xs.entries()  xs.map(upper)
  xs.map((x, x) => x)  xs.map((x, i, all) => all)  xs.map(async (x) => x)  xs.map((x) => { return x })  xs.map(() => unset)
  Object.keys(xs)  Object.keys(s)  Object.keys()  Object.assign(o)  new Date()  Math.random()  String(n)  upper()
  '\u00e9'  '\x27'  '\101'  'ß'.toUpperCase()  '\xe9'.toUpperCase()  \u0075pper(s)  __put  __vars  s) + (s  s), (s
  s; s  s <!--n  s // c  s /* c */  debugger  o.debugger  '[object Object]'  ['[object Object]']`)

const ODD_STATEMENTS = lines(`
  }  {  } {  }}  else {  break  continue  return  debugger  ;  /* c */  // c  'use strict'  if (flag)  if (!flag)  else
  for (const x of xs)  const s = s  const x = 1, x = 2  const undefined = 1  const let = 1  const __put = 1  const k
  let k  var s = 1  const it = o  const here = o  const Object = o  const upper = 1  const [x] = s  const [] = n
  const {} = null  const {length} = s  const [x = 1] = xs  const [, x] = xs  const {k, ...x} = o  const x =  const x = o.
  [s] = xs  (n)  -n  n = 5  xs.pop()  o.k = 1  throw s  a: { break a }  for (const xs of xs) {}  for (const x of s) {}
  for (const x in o) {}  for (x of xs) {}  for await (const x of xs) {}  for (const x = 1 of xs) {}  while (false) {}
  if (false) { const const }  if (false) { break }  if (flag) const x = 1  function s() {}  --> c  #!c`)

const { text, number, list, any, block } = fc.letrec((tie) => {
  const [text, number, list, test, any, block] = ['text', 'number', 'list', 'test', 'any', 'block'].map(tie)
  const odd = of(...ODD_EXPRESSIONS)
  const typed = (leaves, ...branches) =>
    mostly(fc.oneof({ depthIdentifier: 'code', depthSize: 'small', maxDepth: 3 }, leaves, leaves, ...branches), odd)
  const nested = (leaf, ...branches) =>
    fc.oneof({ depthIdentifier: 'block', maxDepth: 2 }, { arbitrary: leaf, weight: 5 }, ...branches)
  const small = of(0, 1, 2, 5, -1, -2)
  const name = of('x', 's', 'title')
  return {
    text: typed(
      of(
        ...lines(`s  x  it.s  it['my-var']  o.k  secret  here.folder  uuid()  date()  'a'  "a b"  ''  'é\\n'  ' A-b '`),
      ),
      code`${of('camel', 'snake', 'title', 'upper', 'plural', 'indent')}(${text})`,
      code`json(${any})`,
      code`(${text} + ${fc.oneof(text, number, test)})`,
      code`(${test} ? ${text} : ${text})`,
      code`(${of('unset', 'o.gone', 'o.gone?.k.trim()', 'it.hidden', 's', 'xs.at(3)', 's[1]')} ${of('??', '||')} ${text})`,
      code`\`a\${${text}}\n\${${number}}\``,
      code`${text}.${of('trim', 'trimStart', 'trimEnd', 'toUpperCase', 'toLowerCase')}()`,
      code`${text}.${of('slice', 'charAt', 'padStart', 'repeat')}(${of(0, 1, 3)})`,
      code`${text}.${of('slice', 'padEnd')}(${small}, ${small})`,
      code`${text}.${of('replace', 'replaceAll')}(${text}, ${text})`,
      code`${list}.join(${fc.oneof(of(''), text)})`,
      code`(typeof ${any})`,
    ),
    number: typed(
      of('n', 'o.n', '0', '1', '7', '2.5', '(-3)'),
      code`${fc.oneof(text, list)}.length`,
      code`${fc.oneof(text, list)}.indexOf(${text})`,
      code`(${number} ${of('+', '-', '*', '/', '%')} ${number})`,
    ),
    list: typed(
      of('xs', 'o.xs', '[]', "here.dirs('src')", 'Object.keys(o)'),
      code`[${text}, ${text}]`,
      code`${text}.split(${text})`,
      code`${list}.slice(${small})`,
      code`${list}.map((${name}, n) => ${text})`,
      code`${list}.filter(${name} => ${test})`,
    ),
    test: typed(
      of('flag', '!flag', 'true', 'false', '!unset', '!!secret'),
      code`!${any}`,
      code`(${any} ${of('===', '!==')} ${any})`,
      code`(${any} ${of('==', '!=')} null)`,
      code`(${text} ${of('<', '<=', '>', '>=', '==', '!=')} ${text})`,
      code`(${number} ${of('<', '<=', '>', '>=', '==', '===')} ${number})`,
      code`(${test} ${of('&&', '||')} ${test})`,
      code`${text}.${of('includes', 'startsWith', 'endsWith')}(${text})`,
      code`${list}.includes(${text})`,
      code`${list}.${of('some', 'every')}((${name}) => ${test})`,
    ),
    any: typed(
      of('a', 'b', 'o', 'unset', 'null', 'Object.entries(o)', 'Object.values(o)'),
      text,
      number,
      list,
      test,
      code`({ k: ${any}, 'a b': ${text}, n })`,
      code`(${any} ${of('&&', '||', '??')} ${any})`,
      code`${list}.find((x) => ${test})`,
      code`${of('a?.', 'o', 'it')}[${fc.oneof(text, number)}]`,
    ),
    block: fc
      .array(
        mostly(
          nested(
            fc.oneof(
              fc.string({ unit: of(...'a \n\r\t\\\'"`$%>{}é\0\u2028'), maxLength: 4 }),
              code`${of('<%=', '<%~ ', '<%-= ')}${fc.oneof(text, number, test)}${of('%>', ' %>', '; %>', ' -%>')}`,
            ),
            code`<% if (${any}) { %>${block}<% } %>`,
            code`<% if (${test}) { %>\n${block}\n<% } ${of('', '%><%', '%>\n<%')} else if (${test}) { %>b<% } else { %>${block}<% } %>`,
            code`<% { ${of('const', 'let')} ${name} = ${text}${of('', ';', ' // c')} %>${block}<% } %>`,
            code`<% { const { k: x, n } = o, [s] = ${list} %>${block}<% } %>`,
            code`<% for (const ${name} of ${list}) { %>${block}<% } %>`,
            code`<% for (const [n, x] of ${list}.entries()) { %><%= n %><% if (${test}) ${of('break', 'continue')} %>${block}<% } %>`,
            code`<% for (const [x, a] of Object.entries(o)) { %>${block}<%= json(a) %><% } %>`,
          ),
          code`<% ${of(...ODD_STATEMENTS)} %>`,
          40,
        ),
        { minLength: 1, maxLength: 3 },
      )
      .map((pieces) => pieces.join('')),
  }
})

export const templates = block
export const expressions = any
export const snippets = code`${of('', 'a', '$${')}\${${fc.oneof(text, number, list, of('my-var', 'class'))}}${block}`
export const oddities = { expressions: ODD_EXPRESSIONS, statements: ODD_STATEMENTS }

const word = mostly(
  fc.string({ unit: of(...'aAb -,\n'), maxLength: 6 }),
  fc.string({ unit: 'binary', maxLength: 4 }),
  5,
)
const words = fc.array(word, { maxLength: 3 })
const figure = mostly(fc.integer({ min: -9, max: 99 }), fc.double({ noNaN: true, noDefaultInfinity: true }), 5)
const data = fc.jsonValue({ maxDepth: 2 })
const mapping = fc.record({ k: word, n: figure, xs: words }, { noNullPrototype: true })
/** Now and then a var hides a name that means something else. */
const hiding = mostly(fc.constant({}), fc.dictionary(of('title', 'it', 'here', 'Object', 'undefined'), mapping), 8)

export const values = fc
  .tuple(
    fc.record({
      s: word,
      x: word,
      secret: word,
      n: figure,
      flag: fc.boolean(),
      xs: words,
      o: mapping,
      a: data,
      b: data,
    }),
    hiding,
  )
  .map(([given, more]) => ({ ...given, ...more, same: given.xs, unset: undefined, 'my-var': 'mine', class: 'c' }))
