/** What is wrong with an input, as data, so that a form can mark the right control. */
export interface Problem {
  /** The path of the field, such as `loads[0].force`. Empty for the whole. */
  field: string
  problem: string
  remedy: string
  value?: unknown
  /** Where it is on the drawing, which the editor marks. */
  place?: number[]
  /** A repair that the window offers as a button: set `field` to `value`. One that `scales` multiplies formulas. */
  fix?: { label: string; value: unknown; scales?: boolean }
}

export type Path = readonly (string | number)[]

/** Input that is refused. The command line ends with status 2, and the window marks the fields. */
export class InputError extends Error {
  readonly problems: Problem[]

  constructor(problems: Problem | Problem[]) {
    const list = [problems].flat()
    super(list.map(describeProblem).join('\n'))
    this.name = 'InputError'
    this.problems = list
  }
}

export function describeProblem({ field, problem, remedy }: Problem): string {
  return `${field ? `${field}: ` : ''}${problem} ${remedy}`
}

/** Writes `['loads', 0, 'at']` as `loads[0].at`. */
export function formatPath(path: Path): string {
  const parts = path.map((key) => {
    if (typeof key === 'number') return `[${key}]`
    return /^[\p{L}_][\p{L}\p{N}_-]*$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`
  })
  return parts.join('').replace(/^\./, '')
}

/** The inverse of `formatPath`. */
export function parsePath(field: string): Path {
  const parts = field.matchAll(/\[(\d+|"(?:[^"\\]|\\.)*")\]|([^.[\]]+)/g)
  return Array.from(parts, ([, bracketed, name]) => name ?? (JSON.parse(bracketed) as string | number))
}

/** Whether `field` is `parent` or lies inside it. */
export function isWithin(field: string, parent: string): boolean {
  return field === parent || field.startsWith(`${parent}.`) || field.startsWith(`${parent}[`)
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Any error as problems. One that is not about the input has no field and no remedy. */
export function problemsOf(error: unknown): Problem[] {
  return error instanceof InputError ? error.problems : [{ field: '', problem: messageOf(error), remedy: '' }]
}
