// Hover and completion. The answers are the language server's own.
import { EditorState, type Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { Completion, Hover } from '../../protocol.js';
import { element } from '../dom.js';

export interface Assistant {
  hover(offset: number): Promise<Hover | undefined>;
  completions(offset: number): Promise<readonly Completion[]>;
}

interface CompletionContext {
  readonly pos: number;
  readonly explicit: boolean;
  matchBefore(pattern: RegExp): { from: number } | null;
}

function hoverCard({ heading, facts, code }: Hover): HTMLElement {
  return element(
    'div',
    { class: 'hover' },
    element('strong', {}, heading),
    ...facts.map((fact) => element('p', {}, fact)),
    ...(code.length > 0 ? [element('pre', {}, code.join('\n'))] : []),
  );
}

export function assistance(assistant: Assistant): Extension {
  // Only when asked for: a list that opened by itself would take the Enter after BEGIN.
  async function autocomplete(context: CompletionContext) {
    if (!context.explicit) return null;
    const from = context.matchBefore(/\w+/)?.from ?? context.pos;
    const offered = await assistant.completions(context.pos);
    const options = offered.map(({ label, kind, detail }) => ({ label, type: kind, detail }));
    return { from, options, validFor: /^\w*$/ };
  }
  const tooltips = hoverTooltip(
    async ({ state }, offset) => {
      const hover = await assistant.hover(offset);
      if (!hover || hover.span.end > state.doc.length) return null;
      const { start, end } = hover.span;
      return { pos: start, end, create: () => ({ dom: hoverCard(hover) }) };
    },
    { hideOnChange: true },
  );
  return [tooltips, EditorState.languageData.of(() => [{ autocomplete }])];
}
