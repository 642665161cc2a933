// The tabs beside the source. Only the view that shows is kept up to date.
import type { AssemblyRow, Linked, Program } from '../../protocol.js';
import { element, moveByArrows, part } from '../dom.js';
import type { Cursor } from '../editor/editor.js';
import type { Ask } from '../remote.js';
import { assemblyDesign, comparisonDesign, irDesign, treeDesign } from './designs.js';
import { ListView, type SourceLink } from './listView.js';
import { showRomMap } from './romMap.js';

export class Views {
  private readonly assembly: ListView<AssemblyRow>;
  private readonly tree: ListView<Linked>;
  private readonly tabs = new Map<ListView<Linked>, HTMLElement>();
  private readonly upToDate = new Set<ListView<Linked>>();
  private shown: ListView<Linked>;
  private program: Program | undefined;
  private cursor: Cursor = { line: 1, offset: 0 };
  private executing: number | undefined;

  constructor(ask: Ask, link: SourceLink) {
    const instructions = () => this.program?.assembly ?? [];
    this.shown = this.assembly = new ListView(assemblyDesign(instructions), link);
    this.tree = new ListView(treeDesign(ask), link);
    this.addTab(this.assembly);
    this.addTab(new ListView(comparisonDesign(ask), link));
    this.addTab(this.tree);
    this.addTab(new ListView(irDesign(ask), link));
    moveByArrows([...this.tabs.values()], 'horizontal');
  }

  async showBuild(program: Program | undefined, cursor: Cursor): Promise<void> {
    this.program = program;
    this.cursor = cursor;
    this.upToDate.clear();
    showRomMap(program);
    await this.show(this.shown);
  }

  /** For another program, the last good build of the one before would mislead. */
  clear(): void {
    for (const view of this.tabs.keys()) view.clear();
  }

  follow(cursor: Cursor): void {
    this.cursor = cursor;
    if (this.upToDate.has(this.shown)) this.shown.follow(cursor);
  }

  showPointed(line: number | undefined): void {
    this.shown.mark('pointed', (row) => line !== undefined && row.line === line);
  }

  showExecuting(address: number | undefined, mayScroll: boolean): void {
    this.executing = address;
    const [item] = this.assembly.mark('executing', (row) => row.address === address);
    if (mayScroll) this.assembly.reveal(item);
  }

  private addTab(view: ListView<Linked>): void {
    const { name, title } = view.design;
    const attributes = { id: `${name}-tab`, type: 'button', role: 'tab', 'aria-controls': name };
    const tab = element('button', attributes, title);
    for (const event of ['focus', 'click']) tab.addEventListener(event, () => void this.show(view));
    view.panel.setAttribute('aria-labelledby', tab.id);
    view.panel.hidden = true;
    this.tabs.set(view, tab);
    part('#tabs').append(tab);
    part('#views').append(view.panel);
  }

  private async show(view: ListView<Linked>): Promise<void> {
    this.shown = view;
    for (const [other, tab] of this.tabs) {
      other.panel.hidden = other !== view;
      tab.ariaSelected = String(other === view);
    }
    // A tree with errors in it is still worth seeing. The others keep the last good build.
    const canLoad = this.program !== undefined || view === this.tree;
    view.panel.inert = !canLoad;
    if (!canLoad) return;
    if (!this.upToDate.has(view)) {
      this.upToDate.add(view);
      await view.load();
    }
    view.follow(this.cursor);
    this.showExecuting(this.executing, false);
  }
}
