// Serves one folder of static files to this machine alone.
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { UsageError } from '../../../semantics/base/support.js';
import { readBytes } from './files.js';

interface Resource {
  readonly type: string;
  readonly content: string | Uint8Array;
}

const LOOPBACK = '127.0.0.1';
const INDEX = 'index.html';
const PLAIN_TEXT = 'text/plain; charset=utf-8';

/** Any other name means that a web site has pointed its own name at this machine. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const LISTENING_FAULTS: Record<string, string> = {
  EADDRINUSE: 'is in use',
  EACCES: 'needs a permission that you lack',
};

/** Everything is read at the start, so no request ever names a path on the disk. */
function resourcesIn(folder: string): Map<string, Resource> {
  if (!existsSync(join(folder, INDEX))) {
    throw new UsageError(`${folder} holds no page; make it with 'npm run build'`);
  }
  const read = (name: string): Resource => ({
    type: TYPES[extname(name)] ?? PLAIN_TEXT,
    content: readBytes(join(folder, name)),
  });
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(files.map(({ name }) => [`/${name}`, read(name)])).set('/', read(INDEX));
}

function reply(response: ServerResponse, status: number, { type, content }: Resource): void {
  response.writeHead(status, {
    Allow: 'GET, HEAD',
    'Cache-Control': 'no-cache',
    'Content-Length': Buffer.byteLength(content),
    'Content-Type': type,
    'X-Content-Type-Options': 'nosniff',
    'X-Frame-Options': 'DENY',
  });
  response.end(content);
}

function answer(
  resources: ReadonlyMap<string, Resource>,
  { headers, method, url = '' }: IncomingMessage,
  response: ServerResponse,
): void {
  const refuse = (status: number, reason: string) =>
    reply(response, status, { type: PLAIN_TEXT, content: `${reason}\n` });
  if (!OWN_HOST.test(headers.host ?? '')) return refuse(403, `Use the address ${LOOPBACK}.`);
  if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'These files can only be read.');
  const resource = resources.get(url.replace(/\?.*/, ''));
  return resource ? reply(response, 200, resource) : refuse(404, 'There is no such file.');
}

/** Gives the page's address once it is being served. */
export async function servePage(folder: string, port: number): Promise<string> {
  const resources = resourcesIn(folder);
  const server = createServer((request, response) => answer(resources, request, response));
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const fault = LISTENING_FAULTS[code] ?? `cannot be opened (${message})`;
    throw new UsageError(`port ${port} ${fault}; choose another with --port`);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
