import { InputError, messageOf } from '@/model/core/problem'

const noPermission = ['permission is denied', 'Choose another folder, or change its permissions.']
const full = ['the disk is full', 'Free some space or choose another disk, and try again.']

const explanations: Record<string, string[]> = {
  ENOENT: ['the file or its folder does not exist', 'Check the name; it may have been moved or renamed.'],
  ENOTDIR: ['a part of the path is a file, not a folder', 'Check the name.'],
  EEXIST: ['a file stands where a folder is needed', 'Move that file, or choose another name.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  ENAMETOOLONG: ['the name is too long', 'Shorten it.'],
  EACCES: noPermission,
  EPERM: noPermission,
  EROFS: ['the folder is read-only', 'Choose another folder.'],
  ENOSPC: full,
  EDQUOT: full,
  EFBIG: full,
  EBUSY: ['another program holds it', 'Close it there, and try again.'],
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

/** A failure of the file system, in words that say what to do. */
export function fileError(error: unknown, action: 'read' | 'written', path: string): InputError {
  if (error instanceof InputError) return error
  const [cause, remedy] = explanations[codeOf(error) ?? ''] ?? [messageOf(error), 'Try again.']
  return new InputError({ field: '', problem: `${path} cannot be ${action}: ${cause}.`, remedy })
}
