import { randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

function matches(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)]
  return a.length === b.length && timingSafeEqual(a, b)
}

/** Decides who may ask. Browsers send cookies to every port of a host, so the cookie opens the page's files only. */
export class Guard {
  readonly token = randomBytes(24).toString('hex')
  private readonly pageKey = randomBytes(24).toString('hex')

  /** Any port will do, since a tunnel may change it. A foreign name means a page that rebound its address to ours. */
  isLocal({ headers: { host = '', origin } }: IncomingMessage): boolean {
    return (
      /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host) &&
      (origin === undefined || origin === `http://${host}`)
    )
  }

  mayCall({ headers }: IncomingMessage): boolean {
    return matches(headers.authorization, `Bearer ${this.token}`)
  }

  private cookieName({ socket }: IncomingMessage): string {
    return `fieldform-${socket.localPort}`
  }

  mayLoad(request: IncomingMessage, url: URL): boolean {
    const cookies = (request.headers.cookie ?? '').split(/;\s*/)
    const hasCookie = cookies.some((cookie) => matches(cookie, `${this.cookieName(request)}=${this.pageKey}`))
    return hasCookie || matches(url.searchParams.get('token'), this.token)
  }

  cookie(request: IncomingMessage): string {
    return `${this.cookieName(request)}=${this.pageKey}; HttpOnly; SameSite=Strict; Path=/`
  }
}
