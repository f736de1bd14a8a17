import fc from 'fast-check'
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { setTimeout as pause } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { requestSchemas } from '@/model/api/requests'
import { decodeMessage, encodeMessage } from '@/model/core/typed-json'
import { parseProject } from '@/model/project/document'
import { ServedFolder } from '../support/browser.js'
import { childrenOf, fieldform, isAlive, savedProject, smallBeam } from '../support/projects'

const served = new ServedFolder()
beforeAll(() => served.start())
afterAll(() => served.dispose())

function send(path, headers = {}, body = undefined) {
  const { hostname, port } = new URL(served.address)
  return new Promise((resolve, reject) => {
    const answer = async (response) => resolve({ status: response.statusCode, body: await buffer(response) })
    request({ hostname, port, path, headers, method: body ? 'POST' : 'GET' }, answer)
      .on('error', reject)
      .end(body)
  })
}

const token = () => new URL(served.address).searchParams.get('token')
const bearer = () => ({ Authorization: `Bearer ${token()}` })
const ask = async (name, payload) =>
  decodeMessage((await send(`/api/${name}`, bearer(), encodeMessage(payload))).body)

describe('the guard', () => {
  const start = encodeMessage({})

  it('lets its own page in, on loopback', async () => {
    expect(served.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/)
    expect((await send(`/?token=${token()}`)).status).toBe(200)
    expect(
      (await send('/api/start', { ...bearer(), Origin: new URL(served.address).origin }, start)).status,
    ).toBe(200)
  })

  it('turns away a missing or wrong token', async () => {
    const answers = [
      await send('/'),
      await send('/?token=0'),
      await send('/api/events'),
      await send('/api/start', { Authorization: 'Bearer 0' }, start),
    ]
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 401, 401])
  })

  it.each([
    { Host: 'example.test' },
    { Host: '127.0.0.1.example.test' },
    { Origin: 'http://example.test' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
  ])('turns away %j', async (header) =>
    expect((await send('/api/start', { ...bearer(), ...header }, start)).status).toBe(403),
  )

  it('serves no file but the window', async () => {
    for (const path of ['/../main/cli.js', '/assets/../../main/cli.js', '/assets/..%2f..%2fmain%2fcli.js']) {
      expect((await send(`${path}?token=${token()}`)).status).toBe(404)
    }
  })

  it('refuses every path and link that leaves the folder', async () => {
    const outside = savedProject(smallBeam(), 'outside.fieldform', served.base).file
    const inside = savedProject(smallBeam(), 'linked.fieldform', served.folder)
    symlinkSync(outside, join(served.folder, 'link.fieldform'))
    symlinkSync(served.base, join(served.folder, 'up'))
    symlinkSync(served.base, inside.results)
    symlinkSync(join(served.base, 'new.fieldform'), join(served.folder, 'broken.fieldform'))
    const { project, document } = (await ask('create', { document: smallBeam() })).value
    for (const path of [
      outside,
      '../outside.fieldform',
      'link.fieldform',
      'up/outside.fieldform',
      'linked.fieldform',
      'broken.fieldform',
    ]) {
      expect((await ask('open', { path })).problems[0].problem).toMatch(/outside the served folder/)
      expect((await ask('save', { project, document, path, overwrite: true })).problems[0].problem).toMatch(
        /outside the served folder/,
      )
    }
    expect((await ask('browse', { folder: 'up' })).problems).toHaveLength(1)
    expect((await ask('browse', { folder: '' })).value.entries).toEqual([
      { name: 'linked.fieldform', isFolder: false },
    ])
    expect((await ask('readRun', { project, run: '../x' })).problems).toHaveLength(1)
  })

  it('follows no link within a folder of results', async () => {
    const { results } = savedProject(smallBeam(), 'inner.fieldform', served.folder)
    mkdirSync(join(results, 'beam-001'), { recursive: true })
    symlinkSync(join(served.base, 'outside.fieldform'), join(results, 'beam-001/run.json'))
    expect((await ask('open', { path: 'inner.fieldform' })).problems[0].problem).toMatch(
      /outside the served folder/,
    )
  })

  it('checks the real path at each use, for links made after opening and in two hops', async () => {
    const { file, results } = savedProject(smallBeam({ maxIterations: 0 }), 'late.fieldform', served.folder)
    fieldform('run', file)
    const elsewhere = join(served.base, 'elsewhere')
    cpSync(results, elsewhere, { recursive: true })
    const { project, document } = (await ask('open', { path: file })).value
    const run = { project, run: 'beam-001' }
    async function expectRefused(name, payload) {
      expect((await ask(name, payload)).problems?.[0].problem, name).toMatch(/outside the served folder/)
    }

    const hop = join(served.folder, '.hop')
    mkdirSync(hop)
    symlinkSync(join(elsewhere, 'beam-001'), join(hop, 'point'))
    symlinkSync(hop, join(results, 'sweeps'))
    await expectRefused('open', { path: file })
    for (const name of ['readRun', 'deleteRun']) await expectRefused(name, { project, run: 'sweeps/point' })
    await expectRefused('save', { project, document, path: 'late-copy.fieldform' })
    rmSync(join(results, 'beam-001/density.npy'))
    symlinkSync(join(elsewhere, 'beam-001/density.npy'), join(results, 'beam-001/density.npy'))
    await expectRefused('readRun', run)

    rmSync(results, { recursive: true })
    symlinkSync(elsewhere, results)
    for (const name of ['readRun', 'deleteRun', 'duplicateRun']) await expectRefused(name, run)
    await expectRefused('labelRun', { ...run, label: 'x' })
    for (const name of ['results', 'pack']) await expectRefused(name, { project, document })
    await expectRefused('run', { project, document, study: 'beam' })
    renameSync(file, join(served.base, 'moved.fieldform'))
    symlinkSync(join(served.base, 'moved.fieldform'), file)
    await expectRefused('save', { project, document, overwrite: true })
    expect(readdirSync(elsewhere)).toEqual(['beam-001'])
  })

  it('answers any request with a value or a message', async () => {
    const { project } = (await ask('create', { document: smallBeam() })).value
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(project, smallBeam({ maxIterations: 0 }), 'beam', {}),
    )
    const requests = fc
      .constantFrom(...Object.keys(requestSchemas))
      .chain((name) =>
        fc.tuple(
          fc.constant(name),
          fc.record(Object.fromEntries(Object.keys(requestSchemas[name].shape).map((key) => [key, junk]))),
        ),
      )
    for (const [name, payload] of [
      ...fc.sample(requests, { seed: 8, numRuns: 400 }),
      ['__proto__', {}],
      ['constructor', {}],
    ]) {
      const { problems = [] } = await ask(name, payload)
      for (const { problem, remedy } of problems) expect(remedy, problem).not.toBe('')
    }
    for (const bytes of fc.sample(fc.uint8Array({ minLength: 1 }), { seed: 9, numRuns: 60 })) {
      expect((await send('/api/start', bearer(), bytes)).status).toBe(400)
    }
  })
})

describe('saving', () => {
  it('does not write over what another program has saved, unless told to', async () => {
    const { file } = savedProject(smallBeam(), 'shared.fieldform', served.folder)
    const { project, document } = (await ask('open', { path: file })).value
    const theirs = JSON.stringify(smallBeam({}, { title: 'Theirs' }))
    writeFileSync(file, theirs)
    expect((await ask('save', { project, document })).value.conflict).toBe('changed')
    expect(readFileSync(file, 'utf8')).toBe(theirs)
    expect((await ask('save', { project, document, overwrite: true })).value).toEqual({ path: file })
  })

  it("offers a draft whose program has ended, also when another has that program's id now", async () => {
    const { project, document } = (await ask('create', { document: smallBeam() })).value
    await ask('autosave', { project, document, isChanged: true })
    const home = join(served.base, 'home')
    const claim = readdirSync(home, { recursive: true }).find((path) =>
      path.includes(join(project, 'open-in')),
    )
    const reused = join(home, claim.replace(/\d+$/, process.pid))
    await served.kill()
    renameSync(join(home, claim), reused)
    await served.start()
    const isOffered = async () =>
      (await ask('start', {})).value.drafts.some((draft) => draft.project === project)
    utimesSync(reused, new Date(), new Date())
    expect(await isOffered()).toBe(false)
    utimesSync(reused, new Date(), new Date(Date.now() - 31_000))
    expect(await isOffered()).toBe(true)
  })

  it("keeps results that it finds without a project, apart from the project's own", async () => {
    mkdirSync(join(served.folder, 'left.results/old-001'), { recursive: true })
    const { project, document } = (await ask('create', { document: smallBeam() })).value
    expect((await ask('save', { project, document, path: 'left.fieldform' })).value.note).toMatch(
      /now in left.results.old/,
    )
    expect(readdirSync(join(served.folder, 'left.results.old'))).toEqual(['old-001'])
    expect((await ask('results', { project, document })).value).toMatchObject({ runs: [], damaged: [] })
  })

  it('leaves a whole project and no solver, whenever the server is killed', async () => {
    const versions = ['a', 'b'].map((letter) =>
      smallBeam({ cells: [180, 60] }, { notes: letter.repeat(2e6) }),
    )
    const { file } = savedProject(versions[0], 'killed.fieldform', served.folder)
    for (const delay of fc.sample(fc.nat(400), { seed: 10, numRuns: 5, unbiased: true })) {
      const { project, document } = (await ask('open', { path: file })).value
      await ask('run', { project, document, study: 'beam' })
      const keepSaving = async () => {
        for (let turn = 0; ; turn++) await ask('save', { project, document: versions[turn % 2] })
      }
      const saving = keepSaving().catch(() => {})
      await pause(100 + delay)
      const solvers = childrenOf(served.server.pid)
      await served.kill()
      await saving
      expect(
        versions.map(({ notes }) => notes).includes(parseProject(readFileSync(file, 'utf8')).notes),
      ).toBe(true)
      await expect.poll(() => solvers.filter(isAlive), { timeout: 30_000 }).toEqual([])
      await served.start()
    }
  })
})
