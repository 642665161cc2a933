// Which chips a rule is judged on.
import { groupBy } from '../../semantics/base/support.js';
import type { Form, Place } from '../machine/machine.js';
import { perTarget, targetFor, type Tables, type Target } from '../machine/target.js';
import { Bench } from './bench.js';

export const placeKey = ({ place }: { readonly place: Place }) => `${place.file}:${place.line}`;

export const benchFor = perTarget((target) => new Bench(target));

/** The first chip for each set of rows that a rule's instructions come from. */
export function distinctChips(
  tables: Tables,
  formsOn: (target: Target) => readonly Form[] | undefined,
): { target: Target; forms: readonly Form[] }[] {
  const able = tables.chips.flatMap(({ names }) => {
    const target = targetFor(tables, names[0]);
    const forms = formsOn(target);
    return forms ? [{ target, forms }] : [];
  });
  return [...groupBy(able, ({ forms }) => forms.map(placeKey).join()).values()].flatMap((alike) =>
    alike.slice(0, 1),
  );
}
