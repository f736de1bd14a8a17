import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import { InputError, messageOf, type Problem } from '@/model/core/problem'
import { adoptMemory, kernelMemory } from '../numerics/kernels'
import type { Task, ThreadPool } from '../numerics/parallel'
import { isAddressSpaceLimited } from './memory'

/** Every thread gets all inputs, and claims them one at a time by counting up `counters[claimed]`. */
interface Batch {
  task: string
  inputs: unknown[]
  counters: Int32Array
}
const claimed = 0
const finished = 1

type Answer = { index: number } & ({ output: unknown } | { error: string; problems?: Problem[] })

export interface ThreadData {
  memory: WebAssembly.Memory
  port: MessagePort
}

function attempt(task: Task<unknown, unknown>, input: unknown, index: number): Answer {
  try {
    return { index, output: task.run(input) }
  } catch (error) {
    return {
      index,
      error: messageOf(error),
      problems: error instanceof InputError ? error.problems : undefined,
    }
  }
}

/** A thread reserves 512 MB of addresses for its code unless told otherwise, and aborts the process if it cannot. */
const resourceLimits = isAddressSpaceLimited ? { codeRangeSizeMb: 64 } : undefined

/** A thread that is still starting, or has failed to start, claims nothing, and the caller does its share. */
export class WorkerPool implements ThreadPool {
  private ports?: MessagePort[]

  constructor(
    readonly size: number,
    private readonly entry: URL,
    private readonly warn: (message: string) => void,
  ) {}

  map<Input, Output>(task: Task<Input, Output>, inputs: Input[]): Output[] {
    this.ports ??= Array.from({ length: this.size - 1 }, () => this.startThread())
    const ports = this.ports.slice(0, inputs.length - 1)
    const counters = new Int32Array(new SharedArrayBuffer(8))
    const answers: Answer[] = []
    for (const port of ports) port.postMessage({ task: task.name, inputs, counters } satisfies Batch)
    for (let index; (index = Atomics.add(counters, claimed, 1)) < inputs.length;) {
      answers[index] = attempt(task, inputs[index], index)
      Atomics.add(counters, finished, 1)
    }
    for (let done; (done = Atomics.load(counters, finished)) < inputs.length;)
      Atomics.wait(counters, finished, done)
    for (const port of ports) {
      for (let received; (received = receiveMessageOnPort(port));) {
        const answer = received.message as Answer
        answers[answer.index] = answer
      }
    }
    return answers.map((answer) => {
      if ('output' in answer) return answer.output as Output
      throw answer.problems ? new InputError(answer.problems) : new Error(answer.error)
    })
  }

  private startThread(): MessagePort {
    const { port1, port2 } = new MessageChannel()
    const report = (error: unknown) =>
      this.warn(`A thread could not start, so the run used fewer: ${messageOf(error)}`)
    try {
      const workerData: ThreadData = { memory: kernelMemory(), port: port2 }
      new Worker(this.entry, { workerData, transferList: [port2], resourceLimits })
        .on('error', report)
        .unref()
    } catch (error) {
      report(error)
    }
    return port1
  }
}

const loaders = import.meta.glob<Task<unknown, unknown>>('../**/*.task.ts', { import: 'default' })

/** The life of a pool's thread. */
export function serveTasks({ memory, port }: ThreadData): void {
  adoptMemory(memory)
  const tasks = new Map<string, Task<unknown, unknown>>()
  async function load(name: string): Promise<Task<unknown, unknown>> {
    const path = Object.keys(loaders).find((candidate) => candidate.endsWith(`/${name}.task.ts`))
    if (!path) throw new Error(`There is no file ${name}.task.ts.`)
    tasks.set(name, await loaders[path]())
    return tasks.get(name)!
  }
  port.on('message', async ({ task: name, inputs, counters }: Batch) => {
    const task = tasks.get(name) ?? (await load(name))
    for (let index; (index = Atomics.add(counters, claimed, 1)) < inputs.length;) {
      const answer = attempt(task, inputs[index], index)
      try {
        port.postMessage(answer)
      } catch (error) {
        port.postMessage({ index, error: messageOf(error) } satisfies Answer)
      }
      Atomics.add(counters, finished, 1)
      Atomics.notify(counters, finished)
    }
  })
}
