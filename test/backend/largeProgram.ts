// A program of more than 3 KB with both handlers, and what it must write.

const STAGES = 36;
const ROUNDS = 6;
const numbers = (count) => [...Array(count).keys()];
const tableOf = (stage) => numbers(8).map((index) => (stage * 37 + index * 11) & 0xff);
/** Far enough back that many calls go from one bank to the other. */
const calleeOf = (stage) => (stage >= 20 ? stage - 20 : undefined);

const procedure = (stage) => `
PROCEDURE S${stage};
VAR TBL[,ROM]: ARRAY [0..7] OF INTEGER;
VALUE TBL = (${tableOf(stage).join(', ')});
BEGIN
  I := X AND 7;
  X := X + TBL[I];
  CASE X AND 3 OF
    0: X := X ROTL 3;
    1: X := X XOR ${stage + 90};
    2: BEGIN ${calleeOf(stage) === undefined ? 'INCREMENT(X)' : `S${calleeOf(stage)}`} END;
    3: FOR K := 3 DOWNTO 1 DO X := X + K
  END;
  IF X > ${stage * 7} THEN X := X - ${stage + 1} ELSE MIX;
  SUM := SUM + X;
  IF SUM BIT 2 THEN SUM := SUM XOR ${stage};
  PORT1 := SUM
END;`;

/** The handlers come last, where source order would put them out of an interrupt's reach. */
export const source = `PROGRAM LARGE;
VAR X[2], I[3], K[4], ROUND[5], SAVED[6], TICKS[7], SUM[32]: INTEGER;
PROCEDURE MIX; BEGIN X := X ROTR 1 + 29 END;
${numbers(STAGES).map(procedure).join('')}
PROCEDURE TICK; BEGIN INCREMENT(TICKS) END;
PROCEDURE TIMER_INT;
BEGIN SAVED := ACCUMULATOR; TIMER := 254; TICK; PORT2 := TICKS; ACCUMULATOR := SAVED END;
PROCEDURE EXTERN_INT; BEGIN DISABLE(EXTERN_INT); TICK END;
BEGIN
  X := 1; SUM := 0; TICKS := 0;
  TIMER := 254; START(TIMER); ENABLE(TIMER_INT, EXTERN_INT);
  FOR ROUND := ${ROUNDS} DOWNTO 1 DO BEGIN
    ${numbers(STAGES)
      .map((stage) => `S${stage}`)
      .join('; ')};
    TIMER := 255
  END;
  DISABLE(TIMER_INT, EXTERN_INT)
END.`;

export function expectedSums() {
  const sums = [];
  let [x, sum] = [1, 0];
  function run(stage) {
    x = (x + tableOf(stage)[x & 7]) & 0xff;
    if (x % 4 === 0) x = ((x << 3) | (x >> 5)) & 0xff;
    else if (x % 4 === 1) x ^= stage + 90;
    else if (x % 4 === 3) x = (x + 6) & 0xff;
    else if (calleeOf(stage) === undefined) x++;
    else run(calleeOf(stage));
    x = (x > stage * 7 ? x - stage - 1 : ((x >> 1) | (x << 7)) + 29) & 0xff;
    sum = (sum + x) & 0xff;
    if (sum & 4) sum ^= stage;
    sums.push(sum);
  }
  for (let round = 0; round < ROUNDS; round++) numbers(STAGES).forEach(run);
  return sums;
}
