import { expect, test } from 'vitest'
import { names, read, serve, start } from '../support/index.js'

const TREE = '<dirtt basename="r"><file basename="f" href="body"/></dirtt>'
const create = (url, flags = [], env) => start(['create', url, '-d', 'out', ...flags], { env }).done
const redirect = (reply, location) => reply.writeHead(302, { location }).end()

test('a redirect leads an href to another server only with trust, and without the login', async () => {
  const seen = []
  const other = await serve((ask, reply) => reply.end(String(seen.push(ask.headers.authorization))))
  const own = await serve((ask, reply) =>
    ask.url === '/t.xml' ? reply.end(TREE) : redirect(reply, `http://${other}/`),
  )
  expect([(await create(`http://me:pw@${own}/t.xml`)).stderr, seen]).toEqual([
    expect.stringContaining('redirected to another server'),
    [],
  ])
  await create(`http://me:pw@${own}/t.xml`, ['--trust'])
  expect([read('out/r/f'), seen]).toEqual(['1', [undefined]])
})

test('an href starts from the address after a redirect, and keeps the login', async () => {
  const own = await serve((ask, reply) => {
    if (ask.headers.authorization !== `Basic ${btoa('me:pw')}`) reply.writeHead(401).end()
    else if (ask.url === '/latest') redirect(reply, '/v2/t.xml')
    else reply.end(ask.url === '/v2/t.xml' ? TREE : ask.url)
  })
  await create(`http://me:pw@${own}/latest`)
  expect(read('out/r/f')).toBe('/v2/body')
})

test.each([
  ['windows-1252', '\x80\xe9.txt\nb.txt', ['b.txt', '€é.txt']],
  ['"Shift_JIS"', '\x93\xfa.txt\nb.txt', ['b.txt', '日.txt']],
  ['klingon', 'a.txt\nb.txt', []],
])('the charset %s is honoured, or named in an error', async (charset, bytes, made) => {
  const own = await serve((_, reply) =>
    reply.writeHead(200, { 'content-type': `text/plain; charset=${charset}` }).end(Buffer.from(bytes, 'latin1')),
  )
  const { stderr } = await create(`http://${own}/t`)
  expect([names('out'), stderr.includes(charset)]).toEqual([made, made.length === 0])
})

test('an error says that a proxy is not used, and redirects have an end', async () => {
  const own = await serve((_, reply) => redirect(reply, '/'))
  expect((await create(`http://${own}/`, [], { https_proxy: `http://${own}` })).stderr).toMatch(
    /lead nowhere[\s\S]*proxy in \w+ is not used/,
  )
})

test.each(['pa/ss', 'pa#ss', 'pa%ss'])('the password %s is not printed, and gets a hint', async (password) => {
  const host = await serve((_, response) => response.end('a'))
  const { stderr } = await start(['create', '-n', `http://user:${password}@${host}/x`]).done
  expect([stderr.includes(password), stderr.includes('%2F')]).toEqual([false, true])
})
