#!/usr/bin/env node
// The `fieldform` command. Exit status: 0 for success, 2 for bad input, 1 for a run that failed.
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { CommanderError } from 'commander'
import { installedIn } from '@/library/installation'
import { InputError, messageOf, problemsOf } from '@/model/core/problem'
import { createProgram } from './program'
import { relaunchIfLimited } from './relaunch'
import { printError, printJson } from './terminal'

const commandPath = fileURLToPath(import.meta.url)
const program = createProgram(installedIn(dirname(commandPath)))

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => {})

function fail(error: unknown): void {
  if (process.env.FIELDFORM_DEBUG) console.error(error)
  const isUsage = error instanceof CommanderError
  if (isUsage && error.exitCode === 0) return
  if (!isUsage) printError(messageOf(error))
  if (process.argv.includes('--json')) printJson({ runs: [], problems: problemsOf(error) })
  process.exitCode = isUsage || error instanceof InputError ? 2 : 1
}

if (!relaunchIfLimited(commandPath)) program.parseAsync().catch(fail)
