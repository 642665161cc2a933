// Loops that count their passes, and CASEs in which every arm but the right one fails.
import type { FuzzKit } from '../../semantics/extending/index.js';

const variables = ['CT_I', 'CT_N'].map((name) => ({ name, type: 'INTEGER', bytes: 1 }));

/** Single labels stay this close, which keeps a jump table short. */
const TABLE_REACH = 12;

export function arbitrary({ fc, fail, statement }: FuzzKit) {
  const count = fc.integer({ min: 1, max: 5 });
  const loop = fc.tuple(count, count, statement).chain(([outer, inner, nested]) =>
    fc.constantFrom(
      `LOOP ${nested}; EXIT; ${fail} END`,
      `LOOP FOR CT_I := 0 TO 9 DO EXIT WHEN CT_I = ${outer}; ${fail} END;
       IF CT_I <> ${outer} THEN ${fail}`,
      `CT_I := 0; CT_N := 0;
       LOOP
         EXIT WHEN CT_I = ${outer}; INCREMENT(CT_I);
         LOOP INCREMENT(CT_N); EXIT WHEN CT_N AND 7 = ${inner} END
       END;
       IF CT_N <> ${inner + 8 * (outer - 1)} THEN ${fail}`,
    ),
  );

  const label = fc.record({
    gap: fc.nat(2),
    width: fc.oneof(fc.constant(0), fc.nat(90)),
    arm: fc.nat(2),
  });
  const choice = fc
    .tuple(
      fc.oneof(fc.constant(0), fc.nat(255)),
      fc.array(label, { minLength: 1, maxLength: 5 }),
      fc.boolean(),
      statement,
    )
    .chain(([start, wanted, hasOtherwise, nested]) => {
      let next = start;
      const labels = wanted
        .map(({ gap, width, arm }) => {
          const low = next + gap;
          next = low + width + 1;
          return { low, high: Math.min(low + width, 255), arm };
        })
        .filter(({ low }) => low <= 255);
      const edges = labels.flatMap(({ low, high }) => [low - 1, low, high, high + 1]);
      return fc.constantFrom(0, 255, ...edges.map((edge) => edge & 255)).map((value) => {
        const taken = labels.find(({ low, high }) => low <= value && value <= high)?.arm;
        const body = (arm?: number) => (arm === taken ? `BEGIN ${nested}; CT_N := 1 END` : fail);
        const written = ({ low, high }: { low: number; high: number }) =>
          low === high && hasOtherwise && low < start + TABLE_REACH ? `${low}` : `${low}..${high}`;
        const arms = [...new Set(labels.map(({ arm }) => arm))].map(
          (arm) =>
            `${labels
              .filter((each) => each.arm === arm)
              .map(written)
              .join(', ')}: ${body(arm)}`,
        );
        const otherwise = hasOtherwise || arms.length === 0 ? `OTHERWISE ${body()}` : '';
        return `CT_I := ${value}; CT_N := 0;
          CASE CT_I OF ${arms.join('; ')} ${otherwise} END;
          IF CT_N <> ${taken !== undefined || otherwise ? 1 : 0} THEN ${fail}`;
      });
    });

  return fc.oneof(loop, choice).map((text) => ({ variables, statement: `BEGIN ${text} END` }));
}
