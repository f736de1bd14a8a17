import { computed, reactive, ref, watch } from 'vue'
import { defaultScale, fittingScale, trueScale, withDrawing, type Placement } from '@/formats/placement'
import { refuseImport } from '@/formats/reading'
import { selectPieces } from '@/formats/selection'
import type { ReadOptions } from '@/model/api/imported'
import { formatBytes } from '@/model/core/format'
import { withValue, type JsonObject } from '@/model/core/json'
import { limits } from '@/model/core/limits'
import { InputError, problemsOf, type Problem } from '@/model/core/problem'
import type { Role } from '@/model/geometry/schema'
import { resolveProject } from '@/model/project/resolve'
import { typedValue } from '../forms/values'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import type { Drawing } from './drawing'

async function base64Of(file: File): Promise<string> {
  if (file.size > limits.fileBytes)
    refuseImport(`${file.name} is larger than ${formatBytes(limits.fileBytes)}.`, 'Simplify it.')
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).split(',')[1] ?? '')
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(file)
  })
}

function attempt<Value>(work: () => Value): { value?: Value; problems: Problem[] } {
  try {
    return { value: work(), problems: [] }
  } catch (error) {
    return { problems: problemsOf(error) }
  }
}

function positive(text: string, label: string): number {
  const value = Number(typedValue(text))
  return value > 0 && Number.isFinite(value)
    ? value
    : refuseImport(`The ${label} cannot be "${text}".`, 'Enter a number above 0.')
}

/** A file on its way into a drawing: the user's choices, and the geometry that they would give. */
export function useImport(file: File, drawing: Drawing) {
  const { editing, root } = drawing
  const geometry = drawing.geometry.value!
  const { units } = editing.project
  const data = base64Of(file)
  const options = reactive<ReadOptions>({ isForCell: geometry.type === 'cell' })
  const reading = useAnswer(
    () => ({ ...options }),
    async (asked) => call('readDrawing', { name: file.name, data: await data, options: asked }),
  )
  const imported = reading.answer
  const omitted = ref<number[]>([])
  const choices = reactive({
    scale: '1',
    role: 'design' as Role,
    position: (geometry.type === 'cell' ? 'centre' : 'fit') as Placement['position'],
    isExtruded: geometry.type === 'domain' && geometry.size.length === 3,
    depth: String((geometry.type === 'domain' && geometry.size[2]) || 10),
    replaces: false,
  })
  const selected = computed(() =>
    attempt(
      () =>
        imported.value &&
        selectPieces(imported.value, omitted.value, choices.replaces ? [] : geometry.shapes),
    ),
  )
  const selection = computed(() => selected.value.value)

  const placed = computed(() =>
    attempt(() => {
      if (!selection.value) return undefined
      const isSwept = choices.isExtruded && selection.value.dimension === 2
      const depth = isSwept ? positive(choices.depth, 'depth') : undefined
      const placement = { ...choices, scale: positive(choices.scale, 'scale'), depth }
      const written = withDrawing(editing.get(root.value) as JsonObject, geometry, selection.value, placement)
      const { format, version, parameters } = editing.document
      const project = resolveProject(withValue({ format, version, parameters }, root.value, written))
      const [preview] = project.geometries.values()
      if (!preview) throw new InputError(project.problems)
      return { written, preview, scale: placement.scale, count: selection.value.shapes.length }
    }),
  )

  watch(
    imported,
    (read, earlier) => {
      omitted.value = []
      if (read?.pieces.length && !earlier?.pieces.length)
        choices.scale = String(defaultScale(read, selectPieces(read), geometry, units))
    },
    { flush: 'sync' },
  )
  // What is kept in or out lies within a domain that is there already.
  watch(
    () => choices.role,
    (role) => (choices.position = role === 'design' ? 'fit' : 'centre'),
  )
  const problems = computed(() => [
    ...reading.problems.value,
    ...selected.value.problems,
    ...placed.value.problems,
  ])

  return {
    geometry,
    options,
    imported,
    omitted,
    choices,
    selection,
    problems,
    isWaiting: reading.isWaiting,
    outcome: computed(() => (problems.value.length ? undefined : placed.value.value)),
    trueScale: computed(() => imported.value && trueScale(imported.value, geometry, units)),
    fittingScale: computed(() => selection.value && fittingScale(selection.value, geometry)),
    accept(): void {
      const { written, preview, count } = placed.value.value!
      editing.set(root.value, written)
      drawing.select(preview.shapes.length - count)
    },
  }
}
