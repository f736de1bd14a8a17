/** What is wrong with an input, as data, so that a form can mark the right control. */
export interface Problem {
  /** The path of the field, such as `loads[0].force`. Empty for the whole. */
  field: string
  /** What the form calls that field, such as `Bracket › Load 1 › Force`. */
  label?: string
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

/** For the command line and for scripts, where the path leads to the key in the file. */
export function describeProblem({ field, label, problem, remedy }: Problem): string {
  const where = label ? `${label}, at ${field}` : field
  return `${where ? `${where}: ` : ''}${problem} ${remedy}`
}

/** For the window, beside the control that it is about. */
export function problemText({ problem, remedy }: Problem): string {
  return withoutKeys(`${problem} ${remedy}`.trim())
}

/** For the window, away from that control. */
export function labelledProblemText(problem: Problem): string {
  return `${problem.label ? `${problem.label}: ` : ''}${problemText(problem)}`
}

/**
 * A message names a field by its label and then its key, as in `Raise "Time step" (method.step)` or
 * `Port 2 (ports[1])`. The window and reports show no file, and leave the key out.
 */
export function withoutKeys(message: string): string {
  return message.replace(/(?<=") \([a-z]\w*(?:\.\w+|\[\d+\])*\)|(?<=\d) \([a-z]+\[\d+\]\)/g, '')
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
