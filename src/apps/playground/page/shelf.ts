// The user's work, kept in the browser. Each program has a key of its own, so that windows open on
// different programs never overwrite one another.
import type { Job } from '../protocol.js';

/** The number is the version of the stored format. */
const PREFIX = 'pas48.1.';
const PROGRAM = `${PREFIX}program.`;
const CURRENT = `${PREFIX}current`;

type Store = Pick<typeof localStorage, 'getItem' | 'setItem' | 'removeItem' | 'key' | 'length'>;

function readJob(json: string | null): Job | undefined {
  try {
    const { text, chip, optimise, extensions } = JSON.parse(json ?? '');
    if (typeof text !== 'string') return undefined;
    return {
      text,
      chip: typeof chip === 'string' ? chip : undefined,
      optimise: optimise === true,
      extensions: Array.isArray(extensions) ? extensions.map(String) : [],
    };
  } catch {
    return undefined;
  }
}

export class Shelf {
  /** Holds everything too, so work outlasts a change of program where the store refuses it. */
  private readonly jobs = new Map<string, Job>();
  private hasFailed = false;

  /** A browser that forbids storage throws when it is asked for it. */
  constructor(
    private readonly openStore: () => Store,
    private readonly onFailure: () => void,
  ) {
    this.withStore((store) => {
      for (let index = 0; index < store.length; index++) this.reread(store.key(index));
    });
  }

  get names(): string[] {
    return [...this.jobs.keys()].sort();
  }

  get current(): string | undefined {
    return this.withStore((store) => store.getItem(CURRENT)) ?? undefined;
  }

  set current(name: string) {
    this.withStore((store) => store.setItem(CURRENT, name));
  }

  get(name: string): Job | undefined {
    return this.jobs.get(name);
  }

  put(name: string, job: Job): void {
    this.jobs.set(name, job);
    this.withStore((store) => store.setItem(PROGRAM + name, JSON.stringify(job)));
  }

  remove(name: string): void {
    this.jobs.delete(name);
    this.withStore((store) => store.removeItem(PROGRAM + name));
  }

  /** Takes in a key that was written elsewhere, and gives the name of its program. */
  reread(key: string | null): string | undefined {
    if (!key?.startsWith(PROGRAM)) return undefined;
    const name = key.slice(PROGRAM.length);
    const job = this.withStore((store) => readJob(store.getItem(key)));
    if (job) this.jobs.set(name, job);
    else this.jobs.delete(name);
    return name;
  }

  private withStore<Result>(work: (store: Store) => Result): Result | undefined {
    try {
      return work(this.openStore());
    } catch {
      if (!this.hasFailed) this.onFailure();
      this.hasFailed = true;
      return undefined;
    }
  }
}
