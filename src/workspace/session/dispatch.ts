import { requestSchemas, type Reply, type RequestName } from '@/model/api/requests'
import { quote } from '@/model/core/format'
import { formatPath, InputError, problemsOf, type Path } from '@/model/core/problem'
import { exportRequests } from './export-requests'
import { importRequests } from './import-requests'
import { projectRequests } from './project-requests'
import { runRequests } from './run-requests'
import type { Handlers, Session } from './session'

const handlers: Handlers<RequestName> = {
  ...projectRequests,
  ...runRequests,
  ...exportRequests,
  ...importRequests,
}

/** Checks a window's request and answers it. It never throws. A host with several windows says which one asks. */
export async function dispatch(
  session: Session,
  name: unknown,
  payload: unknown,
  window = '',
): Promise<Reply> {
  try {
    if (typeof name !== 'string' || !Object.hasOwn(requestSchemas, name)) {
      throw new InputError({
        field: '',
        problem: `There is no request ${quote(name)}.`,
        remedy: 'Reload the window.',
      })
    }
    const request = requestSchemas[name as RequestName].safeParse(payload)
    if (!request.success) {
      const [{ path, message }] = request.error.issues
      throw new InputError({
        field: formatPath(path as Path),
        problem: `${message}.`,
        remedy: 'Correct it and try again.',
      })
    }
    if ('project' in request.data) await session.claim(request.data.project, window)
    return { value: await handlers[name as RequestName](session, request.data as never, window) }
  } catch (error) {
    if (process.env.FIELDFORM_DEBUG && !(error instanceof InputError)) console.error(error)
    return { problems: problemsOf(error) }
  }
}
