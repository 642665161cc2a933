// The language server: keeps the open documents and the settings, and routes each request.
import { Console } from 'node:console';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createConnection,
  DidChangeConfigurationNotification,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type InitializeParams,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import manifest from '../../../package.json';
import { UsageError } from '../../../semantics/base/support.js';
import type { Request } from '../../compiler/compile.js';
import { flagsOf, type Flags, SECTION, sectionOf } from './settings.js';
import { LEGEND, View } from './view.js';

/** Keystrokes that come closer together than this are checked as one. */
const TYPING_PAUSE_MS = 100;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  completionProvider: { triggerCharacters: ['('] },
  semanticTokensProvider: { legend: LEGEND, full: true },
};

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Makes the request for the flags that the server was started with, and these over them. */
type RequestMaker = (overrides: Flags) => Promise<Request>;

class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly documents = new TextDocuments(TextDocument);
  private readonly views = new WeakMap<TextDocument, View>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private client: InitializeParams | undefined;
  /** A promise, so that an answer waits for the settings that were sent before its question. */
  private request: Promise<Request>;

  constructor(
    private readonly requestWith: RequestMaker,
    private readonly defaults: Request,
  ) {
    this.request = Promise.resolve(defaults);
  }

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((client) => {
      this.client = client;
      return {
        capabilities: CAPABILITIES,
        serverInfo: { name: 'pas48', version: manifest.version },
      };
    });
    connection.onInitialized(() => {
      if (this.client?.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
        const type = DidChangeConfigurationNotification.type;
        connection.client.register(type, { section: SECTION }).catch(() => undefined);
      }
      this.configure(undefined);
    });
    connection.onDidChangeConfiguration(({ settings }) => this.configure(settings));
    documents.onDidChangeContent(({ document }) => this.checkSoon(document.uri));
    documents.onDidClose(({ document: { uri } }) =>
      connection.sendDiagnostics({ uri, diagnostics: [] }),
    );
    this.route();
    documents.listen(connection);
    connection.listen();
  }

  private route(): void {
    const { connection } = this;
    const from = this.answering.bind(this);
    connection.onHover(from((view, { position }) => view.hover(position)));
    connection.onDefinition(from((view, { position }) => view.definition(position)));
    connection.onReferences(
      from((view, { position, context }) => view.references(position, context?.includeDeclaration)),
    );
    connection.onDocumentHighlight(
      from((view, { position }) => view.references(position, true).map(({ range }) => ({ range }))),
    );
    connection.onPrepareRename(from((view, { position }) => view.prepareRename(position)));
    connection.onRenameRequest(
      from((view, { position, newName }) => view.rename(position, newName)),
    );
    connection.onDocumentSymbol(from((view) => view.outline()));
    connection.onCompletion(from((view, { position }) => view.completions(position)));
    connection.languages.semanticTokens.on(
      async (params) => (await from((view) => view.semanticTokens())(params)) ?? { data: [] },
    );
  }

  /** A document that is not open has no answer. A UsageError is a refusal that the user is to see. */
  private answering<Params extends { textDocument: TextDocumentIdentifier }, Answer>(
    answer: (view: View, params: Params) => Answer,
  ): (params: Params) => Promise<Answer | null> {
    return async (params) => {
      const view = await this.viewOf(params.textDocument.uri);
      try {
        return view ? answer(view, params) : null;
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
      }
    };
  }

  private async viewOf(uri: string): Promise<View | undefined> {
    const request = await this.request;
    const document = this.documents.get(uri);
    if (!document) return undefined;
    const known = this.views.get(document);
    if (known?.version === document.version && known.request === request) return known;
    const view = new View(document, request);
    this.views.set(document, view);
    return view;
  }

  private checkSoon(uri: string): void {
    clearTimeout(this.timers.get(uri));
    this.timers.set(
      uri,
      setTimeout(() => void this.check(uri), TYPING_PAUSE_MS),
    );
  }

  private async check(uri: string): Promise<void> {
    this.timers.delete(uri);
    try {
      const view = await this.viewOf(uri);
      if (!view) return;
      await this.connection.sendDiagnostics({
        uri,
        version: view.version,
        diagnostics: view.diagnostics(),
      });
    } catch (error) {
      const fault = error instanceof UsageError ? '' : 'COMPILER ERROR: ';
      const start = { line: 0, character: 0 };
      const diagnostic = {
        range: { start, end: start },
        source: 'pas48',
        message: fault + messageOf(error),
      };
      await this.connection.sendDiagnostics({ uri, diagnostics: [diagnostic] });
    }
  }

  private configure(pushed: unknown): void {
    const { workspace } = this.client?.capabilities ?? {};
    this.request = this.requestFor(pushed).catch((error: unknown) => {
      const message = `pas48: ${messageOf(error)}. The settings are ignored until this is mended.`;
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message,
      });
      return this.defaults;
    });
    const open = this.documents.keys();
    for (const uri of open) this.checkSoon(uri);
    if (open.length > 0 && workspace?.semanticTokens?.refreshSupport)
      this.connection.languages.semanticTokens.refresh().catch(() => undefined);
  }

  /** The editor's settings override its initialisation options, and those the command line. */
  private async requestFor(pushed: unknown): Promise<Request> {
    const { client, connection } = this;
    const canPull = client?.capabilities.workspace?.configuration;
    const sent = sectionOf(pushed);
    const isToPull = canPull && Object.keys(sent).length === 0;
    const pulled =
      isToPull && (await connection.workspace.getConfiguration(SECTION).catch(() => null));
    const section = { ...sectionOf(client?.initializationOptions), ...sectionOf(pulled), ...sent };
    const root = client?.workspaceFolders?.[0]?.uri ?? client?.rootUri;
    const folder = root?.startsWith('file:') ? fileURLToPath(root) : process.cwd();
    return this.requestWith(flagsOf(section, folder));
  }
}

export async function serve(requestWith: RequestMaker): Promise<void> {
  // Standard output belongs to the protocol, even if an extension logs.
  globalThis.console = new Console(process.stderr);
  new Server(requestWith, await requestWith({})).listen();
}
