// The choice of program: the examples and the user's own. Each keeps its own text and settings, so
// choosing another loses nothing.
import { decode } from '../../../../semantics/syntax/decoding.js';
import { EXAMPLES, type Example } from '../examples.js';
import type { Job } from '../protocol.js';
import { button, download, element, find, showNotice } from './dom.js';
import { Shelf } from './shelf.js';

const LARGEST_FILE = 2 ** 20;
const NEW_PROGRAM = `PROGRAM BLINK;

BEGIN
WHILE TRUE DO
  BEGIN
  PORT1 := PORT1 XOR 1;
  DELAY(250)
  END
END.
`;

const exampleNamed = (name: string) => EXAMPLES.find(({ file }) => file === name);

function pristine(name: string): Job | undefined {
  const example = exampleNamed(name);
  const text = example && EXAMPLE_TEXTS[name];
  return text ? { text, optimise: false, extensions: example.extensions ?? [] } : undefined;
}

const stemOf = (name: string) => name.replace(/\.[^.]*$/, '');

export class Programs {
  private readonly list = find('#program', HTMLSelectElement);
  private readonly discardButton = button('#discard');
  private readonly shelf = new Shelf(
    () => localStorage,
    () => showNotice('This browser will not keep your work over a reload. Use Save to keep it.'),
  );
  private name = '';

  constructor(private readonly onOpen: (job: Job, example?: Example) => void) {
    const file = find('#file', HTMLInputElement);
    this.list.addEventListener('change', () => this.open(this.list.value));
    this.discardButton.addEventListener('click', () => this.discard());
    button('#new').addEventListener('click', () => this.add('untitled.pas', NEW_PROGRAM));
    button('#open').addEventListener('click', () => file.click());
    button('#save').addEventListener('click', () => this.save());
    file.addEventListener('change', async () => {
      await this.addFile(file.files?.[0]);
      file.value = '';
    });
    window.addEventListener('storage', ({ key }) => {
      if (this.shelf.reread(key) === this.name) this.open(this.name);
      else this.showList();
    });
  }

  get stem(): string {
    return stemOf(this.name);
  }

  /** A name that is not known opens the first example. */
  open(name = this.shelf.current ?? ''): void {
    this.name = this.jobNamed(name) ? name : (EXAMPLES[0]?.file ?? '');
    this.shelf.current = this.name;
    this.showList();
    const job = this.jobNamed(this.name);
    if (job) this.onOpen(job, exampleNamed(this.name));
  }

  keep(job: Job): void {
    const wasEdited = this.isEdited(this.name);
    this.shelf.put(this.name, job);
    if (wasEdited !== this.isEdited(this.name)) this.showList();
  }

  save(): void {
    download(this.name, this.jobNamed(this.name)?.text ?? '');
  }

  private jobNamed(name: string): Job | undefined {
    return this.shelf.get(name) ?? pristine(name);
  }

  private isEdited(name: string): boolean {
    return this.jobNamed(name)?.text !== pristine(name)?.text;
  }

  private add(wantedName: string, text: string): void {
    let name = wantedName;
    for (let copy = 2; this.jobNamed(name); copy++) name = `${stemOf(wantedName)}-${copy}.pas`;
    this.shelf.put(name, { text, optimise: false, extensions: [] });
    this.open(name);
  }

  private async addFile(file: File | undefined): Promise<void> {
    if (!file) return;
    if (file.size > LARGEST_FILE) return showNotice(`${file.name} is larger than 1 MB.`);
    const bytes = await file.arrayBuffer().catch(() => showNotice(`${file.name} cannot be read.`));
    if (bytes) this.add(file.name, decode(new Uint8Array(bytes)).replace(/^\uFEFF/, ''));
  }

  private discard(): void {
    const question = exampleNamed(this.name) ? 'Drop your changes to' : 'Delete';
    if (!confirm(`${question} ${this.name}?`)) return;
    this.shelf.remove(this.name);
    this.open(this.name);
  }

  private showList(): void {
    const option = (value: string, text: string) => element('option', { value }, text);
    const examples = EXAMPLES.map(({ file, title }) =>
      option(file, `${file}${this.isEdited(file) ? ' (edited)' : ''}: ${title}`),
    );
    const own = this.shelf.names.filter((name) => !exampleNamed(name));
    this.list.replaceChildren(element('optgroup', { label: 'Examples' }, ...examples));
    if (own.length > 0) {
      const options = own.map((name) => option(name, name));
      this.list.append(element('optgroup', { label: 'Your programs' }, ...options));
    }
    this.list.value = this.name;
    this.discardButton.textContent = exampleNamed(this.name) ? 'Revert' : 'Delete';
    this.discardButton.hidden = !this.isEdited(this.name);
  }
}
