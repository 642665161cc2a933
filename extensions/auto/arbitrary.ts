// Call graphs in which each procedure checks that its variables outlast the calls that it makes.
import type { FuzzKit } from '../../semantics/extending/index.js';

const variables = [{ name: 'AU_G', type: 'INTEGER', bytes: 1, unplaced: true }];

/** Equal procedures get equal names, so that any fragments can be put in one program. */
function nameFor(text: string): string {
  const hash = [...text].reduce((sum, letter) => (sum * 131 + letter.charCodeAt(0)) % 36 ** 7, 0);
  return `AU_${hash.toString(36).toUpperCase()}`;
}

export function arbitrary({ fc, fail }: FuzzKit) {
  const plan = fc.record({
    value: fc.nat(255),
    isArray: fc.boolean(),
    calls: fc.array(fc.nat(1), { maxLength: 2 }),
  });

  return fc
    .tuple(fc.nat(255), fc.array(plan, { minLength: 1, maxLength: 3 }))
    .map(([global, plans]) => {
      const names: string[] = [];
      const procedures = plans.map(({ value, isArray, calls }) => {
        const [type, cell] = isArray ? ['ARRAY[0..1] OF INTEGER', 'V[1]'] : ['INTEGER', 'V'];
        const callees = calls.flatMap((index) => names[index] ?? []);
        const block = `VAR V: ${type};
        BEGIN ${cell} := ${value}; ${callees.join('; ')}; IF ${cell} <> ${value} THEN ${fail} END;`;
        names.push(nameFor(block));
        return `PROCEDURE ${names.at(-1)}; ${block}`;
      });
      const statement = `BEGIN AU_G := ${global}; ${names.join('; ')}; IF AU_G <> ${global} THEN ${fail} END`;
      return { variables, procedures, statement };
    });
}
