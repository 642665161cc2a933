// The source editor, and all that is marked in it.
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension, type StateEffect, type Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, type ViewUpdate } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { Build, Diagnostic, Linked, Token } from '../../protocol.js';
import { tintOf } from '../tints.js';
import { assistance, type Assistant } from './assistance.js';
import { breakpointLines, breakpoints, toggleBreakpoint } from './breakpoints.js';
import { layer, offsetOf, onLine, onSpan } from './layers.js';

export interface Cursor {
  readonly line: number;
  readonly offset: number;
}

export interface EditorListener extends Assistant {
  edited(): void;
  moved(cursor: Cursor): void;
  pointed(line: number | undefined): void;
  breakpointsChanged(lines: readonly number[]): void;
}

const LAYERS = {
  tints: layer(),
  chosen: layer(),
  pointed: layer(),
  executing: layer(),
  tokens: layer(),
};

const classOf = ({ kind, isPredeclared }: Token) =>
  `token-${isPredeclared && kind !== 'keyword' ? 'predeclared' : kind}`;

export class Editor {
  private readonly view: EditorView;
  private executingLine: number | undefined;

  constructor(
    parent: HTMLElement,
    private readonly listener: EditorListener,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.doc.toString();
  }

  get cursor(): Cursor {
    const offset = this.view.state.selection.main.head;
    return { offset, line: this.doc.lineAt(offset).number };
  }

  /** Starts afresh, so that Undo cannot bring back the text of another program. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
    this.executingLine = undefined;
    this.listener.breakpointsChanged([]);
  }

  showBuild({ diagnostics, tokens, program }: Build): void {
    const { doc, view } = this;
    const lines = new Set(program?.assembly.flatMap(({ line }) => line ?? []));
    const marks = diagnostics.map(({ severity, code, message, help, notes = [], ...place }) => ({
      from: offsetOf(doc, place.line, place.column),
      to: offsetOf(doc, place.endLine, place.endColumn),
      severity,
      message: [message, ...notes, help].join('\n'),
      source: code,
    }));
    view.dispatch(setDiagnostics(view.state, marks));
    this.apply(
      LAYERS.tokens.set(tokens.flatMap((token) => onSpan(doc, token.span, classOf(token)))),
      LAYERS.tints.set([...lines].flatMap((line) => onLine(doc, line, tintOf(line)))),
    );
  }

  /** Marks the source of what was chosen elsewhere. The cursor stays where it is. */
  showChosen({ line, span }: Linked): void {
    this.apply(LAYERS.chosen.set(onSpan(this.doc, span, 'chosen')));
    this.scrollTo(line);
  }

  showPointed(line: number | undefined): void {
    this.apply(LAYERS.pointed.set(onLine(this.doc, line, 'pointed')));
  }

  showExecuting(line: number | undefined, mayScroll: boolean): void {
    if (line !== this.executingLine) {
      this.apply(LAYERS.executing.set(onLine(this.doc, line, 'executing')));
    }
    this.executingLine = line;
    if (mayScroll) this.scrollTo(line);
  }

  goTo(offset: number): void {
    const anchor = Math.min(offset, this.doc.length);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  goToProblem({ line, column }: Diagnostic): void {
    this.goTo(offsetOf(this.doc, line, column));
  }

  private get doc(): Text {
    return this.view.state.doc;
  }

  private apply(...effects: StateEffect<unknown>[]): void {
    this.view.dispatch({ effects });
  }

  private scrollTo(line: number | undefined): void {
    if (line === undefined) return;
    this.apply(EditorView.scrollIntoView(offsetOf(this.doc, line, 1), { yMargin: 40 }));
  }

  private extensions(): Extension {
    return [
      // Ahead of the defaults, in which this key inserts a line. The page runs the program on it.
      keymap.of([{ key: 'Mod-Enter', run: () => true }]),
      breakpoints,
      basicSetup,
      lineNumbers({ domEventHandlers: { mousedown: toggleBreakpoint } }),
      Object.values(LAYERS),
      assistance(this.listener),
      EditorView.contentAttributes.of({ 'aria-label': 'Pascal/48 source' }),
      EditorView.updateListener.of((update) => this.report(update)),
      EditorView.domEventObservers({
        mousemove: ({ clientY }, view) => {
          const { from } = view.lineBlockAtHeight(clientY - view.documentTop);
          this.listener.pointed(this.doc.lineAt(from).number);
        },
        mouseleave: () => this.listener.pointed(undefined),
        focus: () => queueMicrotask(() => this.showChosen({})),
      }),
    ];
  }

  private report({ docChanged, selectionSet, startState, state }: ViewUpdate): void {
    if (docChanged) this.listener.edited();
    else if (selectionSet) this.listener.moved(this.cursor);
    const lines = breakpointLines(state);
    if (lines.join() !== breakpointLines(startState).join()) {
      this.listener.breakpointsChanged(lines);
    }
  }
}
