import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { hostname, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { requirePackages, runProgram } from './programs.js'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function until(isReady, what) {
  for (let tries = 0; tries < 300; tries++) {
    if (isReady()) return
    await pause(200)
  }
  throw new Error(`${what} did not start.`)
}

/** A one-node Slurm on loopback, without accounting, whose arrays hold at most three tasks. */
export async function startCluster() {
  requirePackages('slurm-wlm', 'munge')
  const folder = mkdtempSync(join(tmpdir(), 'fieldform-slurm-'))
  const at = (name) => join(folder, name)
  chmodSync(folder, 0o755)
  for (const name of ['state', 'spool']) mkdirSync(at(name))
  writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 })
  const node = hostname().split('.')[0]
  const settings = [
    'ClusterName=test',
    `SlurmctldHost=${node}(127.0.0.1)`,
    `SlurmctldPort=${await freePort()}`,
    `SlurmdPort=${await freePort()}`,
    'SlurmUser=root',
    `AuthInfo=socket=${at('munge.socket')}`,
    `StateSaveLocation=${at('state')}`,
    `SlurmdSpoolDir=${at('spool')}`,
    `SlurmctldPidFile=${at('slurmctld.pid')}`,
    `SlurmdPidFile=${at('slurmd.pid')}`,
    'ProctrackType=proctrack/linuxproc',
    'TaskPlugin=task/none',
    'MpiDefault=none',
    'SelectType=select/cons_tres',
    'SelectTypeParameters=CR_CPU',
    'SlurmdParameters=config_overrides',
    'CommunicationParameters=NoCtldInAddrAny,NoInAddrAny',
    'SchedulerParameters=batch_sched_delay=0,sched_interval=1',
    'MaxArraySize=3',
    `NodeName=${node} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000`,
    `PartitionName=main Nodes=${node} Default=YES State=UP`,
  ]
  writeFileSync(at('slurm.conf'), `${settings.join('\n')}\n`)
  const env = { ...process.env, SLURM_CONF: at('slurm.conf') }
  const daemons = []
  const start = (program, ...args) =>
    daemons.unshift(spawn(`/usr/sbin/${program}`, args, { env, stdio: 'ignore' }))
  const slurm = (program, ...args) => runProgram(program, args, { env }).output.trim()

  async function stop() {
    for (const daemon of daemons) if (daemon.kill()) await once(daemon, 'exit')
    rmSync(folder, { recursive: true, force: true })
  }

  try {
    const files = {
      'key-file': 'munge.key',
      socket: 'munge.socket',
      'pid-file': 'munge.pid',
      'seed-file': 'munge.seed',
    }
    start(
      'munged',
      '--foreground',
      '--force',
      ...Object.entries(files).map(([option, name]) => `--${option}=${at(name)}`),
    )
    await until(() => existsSync(at('munge.socket')), 'munged')
    start('slurmctld', '-D')
    start('slurmd', '-D')
    await until(() => slurm('sinfo', '--noheader', '--format=%t') === 'idle', 'Slurm')
  } catch (error) {
    await stop()
    throw error
  }
  return { env, slurm, stop }
}
