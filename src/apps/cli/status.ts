export const EXIT = { done: 0, failed: 1, usage: 2, internal: 70 } as const;

/** Keeps the gravest status, since later files are still worked on after one fails. */
export function setStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}
