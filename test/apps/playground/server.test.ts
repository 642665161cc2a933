import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { workspace } from '../../support/cli.js';
import { serve } from './serve.js';

let server;
beforeAll(async () => (server = await serve()));
afterAll(() => server.stop());

/** Unlike `fetch`, this sends the path as it is written. */
async function ask(path, options = {}) {
  const [response] = await once(request(server.address, { path, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('it listens on loopback, and serves each built file', async () => {
  expect(server.address.hostname).toBe('127.0.0.1');
  const built = (name) => readFileSync(`dist/playground/${name}`, 'utf8');
  for (const name of readdirSync('dist/playground')) {
    expect((await ask(`/${name}`)).body === built(name)).toBe(true);
  }
  expect(await ask('/?from=bookmark')).toMatchObject({ status: 200, body: built('index.html') });
  expect((await ask('/playground.js')).headers['content-type']).toMatch(/^text\/javascript/);
});

test.each(['/missing', '/../pas48.cjs', '/%2e%2e/pas48.cjs', '/package.json', '/%'])(
  'it has no %s',
  async (path) => expect((await ask(path)).status).toBe(404),
);

test('it only reads, and only under its own name', async () => {
  const under = (name) => ask('/', { headers: { Host: `${name}:${server.address.port}` } });
  expect((await ask('/', { method: 'POST' })).status).toBe(405);
  expect((await under('localhost')).status).toBe(200);
  expect((await under('other.invalid')).status).toBe(403);
});

test('a busy port and a wrong one are errors of usage', () => {
  const { pas48 } = workspace();
  const { port } = server.address;
  expect(pas48('playground', '--port', port)).toMatchObject({
    status: 2,
    stderr: `pas48: error: port ${port} is in use; choose another with --port\n`,
  });
  expect(pas48('playground', '--port', '65536').status).toBe(2);
});
