// Slurm's own commands. None needs accounting, and none goes through a shell.
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { InputError, messageOf } from '@/model/core/problem'

export function hasSlurm(): boolean {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .some((folder) => folder && existsSync(join(folder, 'sbatch')))
}

async function call(command: string, args: string[]): Promise<string> {
  // A user's SQUEUE_ and SCANCEL_ settings would filter the jobs, or ask questions.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  )
  try {
    return (await promisify(execFile)(command, args, { env, maxBuffer: 2 ** 26 })).stdout
  } catch (error) {
    const cause = (error as { stderr?: string }).stderr?.trim() || messageOf(error)
    const remedy =
      'Check the partition, account, time and memory, and that the cluster answers. Then run this again.'
    throw new InputError({ field: '--slurm', problem: `${command} failed: ${cause}.`, remedy })
  }
}

/** Indices run from 0 to MaxArraySize − 1, and `max_array_tasks` may allow fewer. */
export async function largestArray(): Promise<number> {
  const settings = await call('scontrol', ['show', 'config']).catch(() => '')
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(settings)?.[1] ?? 1001)
  const largest = Math.min(size, Number(/max_array_tasks=(\d+)/.exec(settings)?.[1] ?? size))
  if (largest > 0) return largest
  throw new InputError({
    field: '--slurm',
    problem: 'This cluster allows no job arrays.',
    remedy: 'Use --jobs within one job.',
  })
}

export async function submitArray(
  name: string,
  count: number,
  settings: Record<string, string | undefined>,
  script: string,
) {
  const given = Object.entries(settings).flatMap(([option, value]) => (value ? [`--${option}=${value}`] : []))
  await call('sbatch', [
    `--job-name=${name}`,
    `--array=0-${count - 1}`,
    '--output=/dev/null',
    ...given,
    script,
  ])
}

/**
 * The state of each task by its index, for each named array. Slurm forgets a task some minutes after its end.
 * squeue itself filters by name, so without `--user` the controller would send it the whole cluster's queue.
 */
export async function taskStates(names: string[]): Promise<Map<string, Map<number, string>>> {
  const states = new Map(names.map((name) => [name, new Map<number, string>()]))
  if (names.length === 0) return states
  const output = await call('squeue', [
    '--noheader',
    '--all',
    '--array',
    '--states=all',
    `--user=${process.getuid?.()}`,
    `--name=${names.join()}`,
    '--format=%K %T %j',
  ])
  for (const [, indices, state, name] of output.matchAll(/^(\d[\d,-]*)\S* (\w+) (\S+)/gm)) {
    for (const range of indices.split(',')) {
      const [first, last = first] = range.split('-').map(Number)
      for (let index = first; index <= last; index++) states.get(name)?.set(index, state)
    }
  }
  return states
}

export async function cancelArray(name: string): Promise<void> {
  await call('scancel', [`--user=${process.getuid?.()}`, `--name=${name}`])
}

const endedStates =
  'BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED REVOKED TIMEOUT'.split(' ')

export const isActive = (state: string | undefined): boolean =>
  state !== undefined && !endedStates.includes(state)

/** Between single quotes, the shell takes everything as it is. */
export const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`
