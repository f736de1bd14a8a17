import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { contentSecurityPolicy } from '@/model/api/requests'

const mediaTypes: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
}

/** A file of the built window, with its headers. Only the page and its assets have such names. */
export async function readWindowFile(folder: string, urlPath: string) {
  const name = urlPath === '/' ? 'index.html' : /^\/(index\.html|assets\/\w[\w.-]*)$/.exec(urlPath)?.[1]
  const type = name && mediaTypes[extname(name)]
  const body = type && (await readFile(join(folder, name)).catch(() => undefined))
  if (!body) return undefined
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': contentSecurityPolicy,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
  }
  return { body, headers }
}
