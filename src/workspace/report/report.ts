import type { ResolvedProject } from '@/model/project/resolve'
import { composeReport, type ReportItem } from './contents'
import { reportHtml } from './html'

export async function writeReport(
  project: ResolvedProject,
  items: ReportItem[],
  format: 'html' | 'pdf',
  warn?: (note: string) => void,
) {
  const report = composeReport(project, items)
  return format === 'html' ? reportHtml(report) : (await import('./pdf')).reportPdf(report, warn)
}
