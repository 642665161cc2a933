/**
 * The optimal string alignment distance: how many insertions, deletions, replacements and swaps of
 * neighbours turn one word into another.
 */
function editDistance(from: string, to: string): number {
  const rows: number[][] = [];
  // The distance between the first i and j letters. If one part is empty, it is the other's length.
  const at = (i: number, j: number) => rows[i]?.[j] ?? i + j;
  for (let i = 1; i <= from.length; i++) {
    const row: number[] = (rows[i] = []);
    for (let j = 1; j <= to.length; j++) {
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      row[j] = Math.min(
        at(i - 1, j) + 1,
        at(i, j - 1) + 1,
        at(i - 1, j - 1) + (from[i - 1] === to[j - 1] ? 0 : 1),
        isSwap ? at(i - 2, j - 2) + 1 : Infinity,
      );
    }
  }
  return at(from.length, to.length);
}

/** The first of the candidates that a slip of the fingers most easily turns into `word`. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let allowed = word.length > 4 ? 2 : 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > allowed) continue;
    const distance = editDistance(word, candidate);
    const sharesEnough = distance * 2 <= Math.max(word.length, candidate.length);
    if (distance > 0 && distance <= allowed && sharesEnough) {
      [best, allowed] = [candidate, distance - 1];
    }
  }
  return best;
}
