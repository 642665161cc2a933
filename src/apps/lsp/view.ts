// One version of a document: its compilation, and the editor's answers in the protocol's terms.
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CompletionItemKind,
  DiagnosticSeverity,
  MarkupKind,
  SemanticTokensBuilder,
  SymbolKind,
  type CompletionItem,
  type Diagnostic,
  type DocumentSymbol,
  type Hover,
  type Location,
  type Position,
  type Range,
  type SemanticTokens,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import type { Span } from '../../../semantics/base/source.js';
import { Vocabulary } from '../../../semantics/syntax/symbols.js';
import type { Compilation, Request } from '../../compiler/compile.js';
import { completionsAt } from '../../editor/completion.js';
import { hoverAt } from '../../editor/hover.js';
import { definitionAt, occurrencesLike } from '../../editor/names.js';
import { outlineOf, type OutlineItem } from '../../editor/outline.js';
import { renamableAt, renaming } from '../../editor/rename.js';
import { compileForEditing } from '../../editor/salvage.js';
import { tokensOf, type NameKind, type Token, type TokenKind } from '../../editor/tokens.js';

const TOKEN_TYPES: Record<TokenKind, string> = {
  program: 'namespace',
  procedure: 'function',
  variable: 'variable',
  constant: 'variable',
  type: 'type',
  label: 'label',
  keyword: 'keyword',
  operator: 'operator',
  number: 'number',
  string: 'string',
  comment: 'comment',
};

const TOKEN_MODIFIERS: Record<string, (token: Token) => boolean | undefined> = {
  declaration: ({ declares }) => declares,
  readonly: ({ kind }) => kind === 'constant',
  defaultLibrary: ({ isPredeclared }) => isPredeclared,
};

export const LEGEND = {
  tokenTypes: [...new Set(Object.values(TOKEN_TYPES))],
  tokenModifiers: Object.keys(TOKEN_MODIFIERS),
};

const KINDS: Record<NameKind | 'keyword', [SymbolKind, CompletionItemKind]> = {
  program: [SymbolKind.Module, CompletionItemKind.Module],
  procedure: [SymbolKind.Function, CompletionItemKind.Function],
  variable: [SymbolKind.Variable, CompletionItemKind.Variable],
  constant: [SymbolKind.Constant, CompletionItemKind.Constant],
  type: [SymbolKind.Class, CompletionItemKind.Class],
  label: [SymbolKind.Key, CompletionItemKind.Reference],
  keyword: [SymbolKind.Key, CompletionItemKind.Keyword],
};

const fenced = (language: string, lines: readonly string[]) =>
  lines.length > 0 ? [['```' + language, ...lines, '```'].join('\n')] : [];

export class View {
  readonly version: number;
  private readonly document: TextDocument;
  private readonly compilation: Compilation;
  /** The compiler's offsets leave out a byte order mark. */
  private readonly shift: number;

  constructor(
    open: TextDocument,
    readonly request: Request,
  ) {
    const text = open.getText();
    this.version = open.version;
    this.document = TextDocument.create(open.uri, open.languageId, open.version, text);
    this.compilation = compileForEditing(text, request);
    this.shift = text.length - this.compilation.source.text.length;
  }

  diagnostics(): Diagnostic[] {
    return this.compilation.problems.map(({ code, severity, message, help, span, notes = [] }) => ({
      range: this.range(span),
      severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code,
      source: 'pas48',
      message: [message, ...notes.flatMap((note) => (note.span ? [] : note.text)), help].join('\n'),
      relatedInformation: notes.flatMap((note) =>
        note.span ? [{ location: this.location(note.span), message: note.text }] : [],
      ),
    }));
  }

  hover(position: Position): Hover | null {
    const found = hoverAt(this.compilation, this.offset(position));
    if (!found) return null;
    const parts = [
      ...fenced('pascal', [found.heading]),
      ...found.facts,
      ...fenced('asm', found.code),
    ];
    return {
      range: this.range(found.span),
      contents: { kind: MarkupKind.Markdown, value: parts.join('\n\n') },
    };
  }

  definition(position: Position): Location | null {
    const span = definitionAt(this.compilation, this.offset(position));
    return span ? this.location(span) : null;
  }

  references(position: Position, withDeclaration: boolean): Location[] {
    return occurrencesLike(this.compilation, this.offset(position))
      .filter(({ declares }) => withDeclaration || !declares)
      .map(({ span }) => this.location(span));
  }

  prepareRename(position: Position): Range {
    return this.range(renamableAt(this.compilation, this.offset(position)).span);
  }

  rename(position: Position, newText: string): WorkspaceEdit {
    const { compilation, request } = this;
    const recompile = (text: string) => compileForEditing(text, request);
    const spans = renaming(compilation, this.offset(position), newText, recompile);
    const edits = spans.map((span) => ({ range: this.range(span), newText }));
    return { changes: { [this.document.uri]: edits } };
  }

  outline(): DocumentSymbol[] {
    const symbolOf = (item: OutlineItem): DocumentSymbol => ({
      name: item.name,
      detail: item.detail,
      kind: KINDS[item.kind][0],
      range: this.range(item.span),
      selectionRange: this.range(item.nameSpan),
      children: item.children.map(symbolOf),
    });
    return outlineOf(this.compilation).map(symbolOf);
  }

  completions(position: Position): CompletionItem[] {
    const { language } = this.request;
    const vocabulary = language && new Vocabulary(language.parser.grammar);
    return completionsAt(this.compilation, this.offset(position), vocabulary).map(
      ({ label, kind, detail }, rank) => ({
        label,
        kind: KINDS[kind][1],
        detail,
        sortText: String(rank).padStart(6, '0'),
      }),
    );
  }

  semanticTokens(): SemanticTokens {
    const builder = new SemanticTokensBuilder();
    for (const token of tokensOf(this.compilation)) {
      const type = LEGEND.tokenTypes.indexOf(TOKEN_TYPES[token.kind]);
      const modifiers = Object.values(TOKEN_MODIFIERS).reduce(
        (bits, holds, bit) => (holds(token) ? bits | (1 << bit) : bits),
        0,
      );
      // Not every editor takes a token that spans lines.
      for (const part of this.compilation.source.slice(token.span).matchAll(/[^\r\n]+/g)) {
        const { line, character } = this.position(token.span.start + part.index);
        builder.push(line, character, part[0].length, type, modifiers);
      }
    }
    return { data: builder.build().data };
  }

  private offset(position: Position): number {
    return this.document.offsetAt(position) - this.shift;
  }

  private position(offset: number): Position {
    return this.document.positionAt(offset + this.shift);
  }

  private range({ start, end }: Span): Range {
    return { start: this.position(start), end: this.position(end) };
  }

  private location(span: Span): Location {
    return { uri: this.document.uri, range: this.range(span) };
  }
}
