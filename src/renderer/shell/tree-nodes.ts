// What the project's tree shows, as data.
import { computed } from 'vue'
import type { NamedRecord } from '@/model/api/requests'
import { formatSeconds } from '@/model/core/format'
import { formatPath, isWithin } from '@/model/core/problem'
import { resultLines, statusLabels } from '@/model/project/headline'
import type { ResolvedStudy } from '@/model/project/resolve'
import { ownerOf } from '@/model/project/staleness'
import type { IconName } from '../controls/icons'
import type { MenuItem } from '../controls/menu-item'
import { wizard } from '../state/overlays'
import { useProject, type Selection } from '../state/project'
import { runTitle, useRuns } from '../state/runs'
import { sweepTitle } from '../sweeps/title'
import { useTreeActions } from './tree-actions'

export type TreeNode = {
  key: string
  label: string
  icon?: IconName
  /** A heading has none, and folds on a click. */
  selection?: Selection
  /** Stands after the label: when a run was made. */
  aside?: string
  /** A second line: a run's headline value. */
  detail?: string
  tooltip?: string
  badge?: { text: string; tone?: 'finished' | 'failed' }
  menu?: MenuItem[]
  /** A heading's menu adds to it, and its button has this name. */
  addLabel?: string
  children?: TreeNode[]
}

export const selectionKey = (selection: Selection): string =>
  selection.type === 'project' ? 'project' : `${selection.type}:${selection.name}`

const selectable = (selection: Selection) => ({ key: selectionKey(selection), selection })
const faultBadge = { text: 'Fault', tone: 'failed' } as const
const unlessEmpty = (nodes: TreeNode[]) => (nodes.length ? nodes : undefined)

/** The time of a run made today, and the day of an older one. */
function shortTime(started: Date): string {
  return started.toDateString() === new Date().toDateString()
    ? started.toLocaleTimeString(undefined, { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' })
    : started.toLocaleDateString(undefined, { day: 'numeric', month: 'short' })
}

export function useTreeNodes() {
  const project = useProject()
  const { editing } = project
  const runs = useRuns()
  const actions = useTreeActions()

  function runBadge({ name, status }: NamedRecord): TreeNode['badge'] {
    if (status === 'converged' || status === 'finished')
      return runs.stale.has(name) ? { text: 'Stale' } : undefined
    return { text: statusLabels[status], tone: status === 'failed' ? 'failed' : undefined }
  }

  function runNode(run: NamedRecord): TreeNode {
    const started = new Date(run.started)
    const headlines = resultLines(run).filter(({ headline }) => headline)
    const [first] = headlines
    return {
      ...selectable({ type: 'run', name: run.name }),
      label: runTitle(run),
      icon: 'result',
      aside: shortTime(started),
      // The value leads, so that a narrow tree clips the label.
      detail: first && `${first.text} ${first.unit} · ${first.label}`,
      tooltip: [
        `${started.toLocaleString()}, took ${formatSeconds(run.seconds)}`,
        ...headlines.map(({ label, text, unit }) => `${label}: ${text} ${unit}`),
      ].join('\n'),
      badge: runBadge(run),
      menu: actions.runMenu(run),
    }
  }

  function studyNode(study: ResolvedStudy): TreeNode {
    const job = runs.jobOf(study.id)
    const jobBadge = { text: job?.state === 'queued' ? 'Waiting' : 'Running', tone: 'finished' } as const
    return {
      ...selectable({ type: 'study', name: study.id }),
      label: study.title,
      icon: 'study',
      tooltip: study.kind?.title,
      badge: job ? jobBadge : study.problems.length ? faultBadge : undefined,
      menu: actions.studyMenu(study),
      children: unlessEmpty(runs.runsOf(study.id).map(runNode)),
    }
  }

  function parameterNodes(): TreeNode[] {
    return Object.entries(editing.document.parameters ?? {}).map(([name, value]) => ({
      key: `parameter:${name}`,
      selection: { type: 'project' },
      label: `${name} = ${value}`,
      icon: 'parameter',
    }))
  }

  function geometryNodes(): TreeNode[] {
    const hasFault = (name: string) =>
      editing.project.problems.some(({ field }) => isWithin(field, formatPath(['geometries', name])))
    return Object.entries(editing.document.geometries ?? {}).map(([name, { type }]) => ({
      ...selectable({ type: 'geometry', name }),
      label: name,
      icon: type === 'cell' ? 'circle' : 'rectangle',
      badge: hasFault(name) ? faultBadge : undefined,
      menu: actions.geometryMenu(name),
    }))
  }

  function sweepNodes(): TreeNode[] {
    return (editing.document.sweeps ?? []).map((sweep, index) => ({
      ...selectable({ type: 'sweep', name: String(sweep.id) }),
      label: sweepTitle(editing.project, sweep),
      icon: 'sweep',
      badge: runs.jobOfSweep(String(sweep.id)) && { text: 'Running', tone: 'finished' },
      menu: actions.sweepMenu(String(sweep.id), index),
    }))
  }

  return computed((): TreeNode[] => {
    const { studies } = editing.project
    const orphans = runs.results.runs.filter((run) => !ownerOf(run, editing.project))
    const heading = (label: string, children: TreeNode[], addLabel?: string, menu: MenuItem[] = []) =>
      children.length || menu.length
        ? [
            {
              key: label,
              label,
              children: unlessEmpty(children),
              addLabel,
              menu: menu.length ? menu : undefined,
            },
          ]
        : []
    const newStudy = [{ label: 'New study…', perform: () => (wizard.value = {}) }]
    const newSweeps = studies.map((study) => ({ label: study.title, perform: () => actions.addSweep(study) }))
    return [
      ...heading('Parameters', parameterNodes()),
      ...heading('Geometries', geometryNodes(), 'New geometry', actions.newGeometries),
      ...heading('Studies', studies.map(studyNode), 'Add a study', newStudy),
      ...heading('Sweeps', sweepNodes(), 'New sweep', newSweeps),
      ...heading('Runs of deleted studies', orphans.map(runNode)),
    ]
  })
}
