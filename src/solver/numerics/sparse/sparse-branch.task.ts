import { defineTask } from '../parallel'
import { eliminate } from './eliminate.wasm'
import { substitute } from './substitute.wasm'

type BranchWork = { eliminate: Parameters<typeof eliminate> } | { substitute: Parameters<typeof substitute> }

/** Factors, or substitutes in, one branch of the tree of fronts. */
export default defineTask('sparse-branch', (work: BranchWork) => {
  if ('eliminate' in work) eliminate(...work.eliminate)
  else substitute(...work.substitute)
})
