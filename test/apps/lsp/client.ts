// An editor for tests: it starts the built server and talks to it over its standard streams.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { COMMAND } from '../../support/cli.js';

const servers = [];
afterAll(() => servers.forEach((server) => server.kill()));

/** `configuration` is what the editor answers when the server asks for its settings. */
export async function startEditor({ folder, initializationOptions, configuration } = {}) {
  const server = spawn(process.execPath, [COMMAND, 'lsp', '--stdio']);
  servers.push(server);
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const messages = [];
  const waiting = new Map();
  let opened = 0;
  connection.onNotification('window/showMessage', ({ message }) => messages.push(message));
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.onRequest('workspace/configuration', () => [configuration]);
  connection.listen();
  const { capabilities } = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: folder ? pathToFileURL(folder).href : null,
    capabilities: { workspace: { configuration: configuration !== undefined } },
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});

  function open(text) {
    const uri = `file:///document${++opened}.pas`;
    const document = TextDocument.create(uri, 'pas48', 1, text);
    const textDocument = { uri };
    const rangeOf = (part) => {
      const start = document.getText().indexOf(part);
      if (start < 0) throw new Error(`the text has no '${part}'`);
      return { start: document.positionAt(start), end: document.positionAt(start + part.length) };
    };
    connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'pas48', version: 1, text },
    });
    return {
      document,
      rangeOf,
      nextDiagnostics: () => new Promise((resolve) => waiting.set(uri, resolve)),
      /** Asks at the start of the first `place` in the text. */
      ask: (method, place, more) =>
        connection.sendRequest(`textDocument/${method}`, {
          textDocument,
          position: place && rangeOf(place).start,
          ...more,
        }),
      replace(old, replacement) {
        const contentChanges = [{ range: rangeOf(old), text: replacement }];
        const version = document.version + 1;
        TextDocument.update(document, contentChanges, version);
        connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges,
        });
      },
      close: () => connection.sendNotification('textDocument/didClose', { textDocument }),
    };
  }

  return {
    capabilities,
    messages,
    open,
    configure: (pas48) =>
      connection.sendNotification('workspace/didChangeConfiguration', { settings: { pas48 } }),
    /** Gives the server's exit status. */
    async stop() {
      await connection.sendRequest('shutdown');
      const exited = once(server, 'exit');
      await connection.sendNotification('exit');
      const [status] = await exited;
      connection.dispose();
      return status;
    },
  };
}
