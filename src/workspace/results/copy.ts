import { join } from 'node:path'
import { ResultStore, sweepsFolder } from './store'

/** Copies the runs that `to` does not have yet, and gives the name that each run has there. */
export async function copyResults(from: ResultStore, to: ResultStore): Promise<Map<string, string>> {
  const names = new Map<string, string>()
  const { records: present } = await to.list()
  const taken = new Set(await to.names())
  for (const { name, study, started } of (await from.list()).records) {
    const twin = present.find(
      (other) => other.study === study && other.started === started && other.name === name,
    )
    const run = twin ? undefined : await from.read(name).catch(() => undefined)
    if (run) names.set(name, await to.save(run, taken.has(name) ? undefined : name))
    taken.add(names.get(name) ?? name)
  }
  for (const sweep of await new ResultStore(join(from.folder, sweepsFolder)).names()) {
    const [source, target] = [from, to].map(
      ({ folder }) => new ResultStore(join(folder, sweepsFolder, sweep)),
    )
    for (const point of await source.names()) {
      const run = await source.read(point).catch(() => undefined)
      if (run) await target.save(run, point)
    }
  }
  return names
}
