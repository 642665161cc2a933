// A list whose rows are linked to the source, with details of the chosen row beneath it.
import type { Linked } from '../../protocol.js';
import { ARROWS, element, fill, type Child } from '../dom.js';
import type { Cursor } from '../editor/editor.js';
import { tintOf } from '../tints.js';

export interface SourceLink {
  chose(row: Linked): void;
  pointed(line: number | undefined): void;
  goTo(offset: number): void;
}

export interface ListDesign<Row> {
  /** Unique on the page. It is the list's class too. */
  readonly name: string;
  readonly title: string;
  readonly heading?: HTMLElement;
  rows(): Promise<readonly Row[]>;
  cells(row: Row): Child[];
  details?(row: Row | undefined, index: number): Promise<Child[]>;
}

const ROWS_IN_A_PAGE = 12;

export class ListView<Row extends Linked> {
  readonly panel: HTMLElement;
  private readonly list: HTMLElement;
  private readonly details = element('div', { class: 'details', tabindex: 0, role: 'status' });
  private rows: readonly Row[] = [];
  private items: HTMLElement[] = [];
  private chosen = -1;
  private readonly marked = new Map<string, readonly HTMLElement[]>();

  constructor(
    readonly design: ListDesign<Row>,
    private readonly link: SourceLink,
  ) {
    const { name, title, heading } = design;
    this.list = element('div', {
      class: 'list',
      role: 'listbox',
      'aria-label': title,
      tabindex: 0,
    });
    this.panel = element('div', { id: name, class: 'view', role: 'tabpanel' }, this.list);
    if (heading) this.panel.prepend(heading);
    if (design.details) this.panel.append(this.details);
    this.list.addEventListener('keydown', (event) => this.onKey(event));
    this.list.addEventListener('click', (event) => this.chooseByUser(this.indexAt(event)));
    this.list.addEventListener('dblclick', () => this.goToSource());
    this.list.addEventListener('mouseleave', () => link.pointed(undefined));
    this.list.addEventListener('mouseover', (event) => {
      link.pointed(this.rows[this.indexAt(event)]?.line);
    });
  }

  async load(): Promise<void> {
    this.show(await this.design.rows());
  }

  clear(): void {
    this.design.heading?.replaceChildren();
    this.show([]);
  }

  /** Marks the rows of the cursor's line, and chooses the one that fits the cursor most closely. */
  follow({ line, offset }: Cursor): void {
    const width = ({ span }: Row) =>
      span && span.start <= offset && offset <= span.end ? span.end - span.start : Infinity;
    const linked = this.rows.filter((row) => row.line === line);
    const closest = linked.reduce<Row | undefined>(
      (best, row) => (!best || width(row) < width(best) ? row : best),
      undefined,
    );
    this.reveal(this.mark('linked', (row) => row.line === line).at(-1));
    this.choose(closest ? this.rows.indexOf(closest) : -1);
  }

  /** Gives a class to some rows alone. */
  mark(className: string, isWanted: (row: Row) => boolean): readonly HTMLElement[] {
    const wanted = this.items.filter((_, index) => isWanted(this.rows[index] as Row));
    for (const item of this.marked.get(className) ?? []) item.classList.remove(className);
    for (const item of wanted) item.classList.add(className);
    this.marked.set(className, wanted);
    return wanted;
  }

  /** Scrolls the list alone. `scrollIntoView` would also move the page away from the editor. */
  reveal(item: HTMLElement | undefined): void {
    if (!item) return;
    const { list } = this;
    const least = item.offsetTop + item.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(item.offsetTop, Math.max(least, list.scrollTop));
  }

  private show(rows: readonly Row[]): void {
    this.rows = rows;
    this.items = rows.map((row, index) => {
      const tint = row.line === undefined ? '' : tintOf(row.line);
      const attributes = {
        id: `${this.design.name}-${index}`,
        role: 'option',
        class: `row ${tint}`,
      };
      return element('div', attributes, ...this.design.cells(row));
    });
    const { scrollTop } = this.list;
    fill(this.list, this.items);
    this.list.scrollTop = scrollTop;
    this.choose(-1);
  }

  private indexAt({ target }: Event): number {
    return this.items.indexOf((target as Element).closest('.row') as HTMLElement);
  }

  private choose(index: number): void {
    this.items[this.chosen]?.removeAttribute('aria-selected');
    this.chosen = index;
    const item = this.items[index];
    item?.setAttribute('aria-selected', 'true');
    this.reveal(item);
    this.list.setAttribute('aria-activedescendant', item?.id ?? '');
    void this.design.details?.(this.rows[index], index).then((shown) => fill(this.details, shown));
  }

  private chooseByUser(index: number): void {
    const chosen = this.rows[index];
    if (!chosen) return;
    this.mark('linked', ({ line }) => line !== undefined && line === chosen.line);
    this.choose(index);
    this.link.chose(chosen);
  }

  private goToSource(): void {
    const span = this.rows[this.chosen]?.span;
    if (span) this.link.goTo(span.start);
  }

  private onKey(event: KeyboardEvent): void {
    const steps: Record<string, number> = {
      ...ARROWS.vertical,
      PageUp: -ROWS_IN_A_PAGE,
      PageDown: ROWS_IN_A_PAGE,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    const step = steps[event.key];
    if (step === undefined || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (step === 0) this.goToSource();
    else this.chooseByUser(Math.max(0, Math.min(this.rows.length - 1, this.chosen + step)));
  }
}
