// Files that are dropped on the window: a project opens, and a drawing is imported.
import { onMounted, onUnmounted } from 'vue'
import { importExtensions } from '@/formats/reading'
import { parseProject } from '@/model/project/document'
import { decodeText } from '@/model/core/text-encoding'
import { openDropped } from './bridge'
import { notify } from './notices'
import { useProject } from './project'

type Importer = (file: File) => void

/** One for each drawing on the screen. The last is on top, as a wizard's is. */
const importers: Importer[] = []

export function useDroppedDrawings(importer: Importer): void {
  onMounted(() => importers.push(importer))
  onUnmounted(() => importers.splice(importers.indexOf(importer), 1))
}

const refuse = (text: string) => notify({ text, isError: true })

async function take(file: File): Promise<void> {
  const extension = file.name.split('.').at(-1)!.toLowerCase()
  if (importExtensions.includes(extension)) {
    const importer = importers.at(-1)
    return importer
      ? importer(file)
      : refuse(`To import ${file.name}, start a study or show a drawing, and drop it there.`)
  }
  if (extension !== 'fieldform' && extension !== 'zip')
    return refuse(
      `${file.name} is neither a project nor a drawing. Drop a .fieldform, STEP, STL, DXF, SVG, CSV or PNG file.`,
    )
  if (openDropped) return openDropped(file)
  if (extension === 'zip') return refuse(`Put ${file.name} in the server's folder, and choose File › Open.`)
  const document = parseProject(decodeText(new Uint8Array(await file.arrayBuffer())))
  if (await useProject().create(document))
    notify({
      text: `This is a copy of ${file.name}, without its results: a browser does not tell where a file lies.`,
    })
}

export function acceptDrops(): void {
  const holdsFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files')
  window.addEventListener('dragover', (event) => holdsFiles(event) && event.preventDefault())
  window.addEventListener('drop', (event) => {
    if (!holdsFiles(event)) return
    event.preventDefault()
    const [file, ...others] = event.dataTransfer!.files
    if (others.length > 0) refuse('Drop one file at a time.')
    else if (file) void take(file)
  })
}
