import { computed, inject, provide, shallowRef, type InjectionKey } from 'vue'
import { differences, valueAt, withValue, type Json } from '@/model/core/json'
import type { Path, Problem } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import { resolveProject } from '@/model/project/resolve'

const mostUndoSteps = 500

/** A project being edited, with its history. Documents are never changed in place, so a step is just the old one. */
export class Editing {
  private readonly current = shallowRef<ProjectDocument>({ format: 'fieldform', version: 1 })
  private readonly past = shallowRef<ProjectDocument[]>([])
  private readonly future = shallowRef<ProjectDocument[]>([])
  private readonly resolved = computed(() => resolveProject(this.current.value))
  /** What the solver, or a view such as a sweep's, has found beyond the schema's checks. */
  readonly furtherProblems = shallowRef<Problem[]>([])
  private gesture?: unknown

  constructor(document: ProjectDocument) {
    this.reset(document)
  }

  get document() {
    return this.current.value
  }

  get project() {
    return this.resolved.value
  }

  get problems(): Problem[] {
    return [...this.project.problems, ...this.furtherProblems.value]
  }

  get canUndo(): boolean {
    return this.past.value.length > 0
  }

  get canRedo(): boolean {
    return this.future.value.length > 0
  }

  reset(document: ProjectDocument): void {
    this.current.value = document
    this.past.value = []
    this.future.value = []
    this.gesture = undefined
  }

  get(path: Path): Json | undefined {
    return valueAt(this.document, path)
  }

  /** Edits of one gesture, such as a drag or the typing in one field, are undone together. */
  replace(document: ProjectDocument, gesture?: unknown): void {
    const isSame = differences(document, this.document).length === 0
    if (isSame) return
    if (gesture === undefined || gesture !== this.gesture) {
      this.past.value = [...this.past.value.slice(-mostUndoSteps), this.document]
    }
    this.gesture = gesture
    this.future.value = []
    this.current.value = document
  }

  set(path: Path, value: unknown, gesture?: unknown): void {
    this.replace(withValue(this.document, path, value), gesture)
  }

  /** A test that holds as long as the project is as it is now. */
  untilNextEdit(): () => boolean {
    const { document } = this
    return () => this.document === document
  }

  undo(): void {
    this.step(this.past, this.future)
  }

  redo(): void {
    this.step(this.future, this.past)
  }

  private step(from: typeof this.past, to: typeof this.past): void {
    const document = from.value.at(-1)
    if (!document) return
    to.value = [...to.value, this.document]
    from.value = from.value.slice(0, -1)
    this.gesture = undefined
    this.current.value = document
  }
}

const key: InjectionKey<Editing> = Symbol('editing')

/** The forms and editors below work on this: the open project, or a wizard's copy of it. */
export const provideEditing = (editing: Editing): void => provide(key, editing)
export const useEditing = (): Editing => inject(key)!
