// Breakpoints in the editor's margin. They move with their lines.
import { RangeSet, StateEffect, StateField, type EditorState } from '@codemirror/state';
import { gutter, GutterMarker, keymap, type BlockInfo, type EditorView } from '@codemirror/view';

const MARKER = new (class extends GutterMarker {
  override elementClass = 'breakpoint';
})();

const toggled = StateEffect.define<number>();

const markers = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(before, { changes, effects, newDoc }) {
    const starts = new Set<number>();
    for (const cursor = before.map(changes).iter(); cursor.value; cursor.next()) {
      starts.add(newDoc.lineAt(cursor.from).from);
    }
    for (const effect of effects) {
      if (effect.is(toggled) && !starts.delete(effect.value)) starts.add(effect.value);
    }
    return RangeSet.of(
      [...starts].map((start) => MARKER.range(start)),
      true,
    );
  },
});

export function toggleBreakpoint(view: EditorView, { from }: Pick<BlockInfo, 'from'>): boolean {
  view.dispatch({ effects: toggled.of(from) });
  return true;
}

export function breakpointLines(state: EditorState): number[] {
  const lines: number[] = [];
  for (const cursor = state.field(markers).iter(); cursor.value; cursor.next()) {
    lines.push(state.doc.lineAt(cursor.from).number);
  }
  return lines;
}

export const breakpoints = [
  markers,
  gutter({
    class: 'breakpoints',
    markers: ({ state }) => state.field(markers),
    domEventHandlers: { mousedown: toggleBreakpoint },
  }),
  keymap.of([
    {
      key: 'F9',
      run: (view) => toggleBreakpoint(view, view.state.doc.lineAt(view.state.selection.main.head)),
    },
  ]),
];
