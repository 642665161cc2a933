import { stepsOf } from '../../semantics/ir/blocks.js';
import { performs } from '../../semantics/ir/statements.js';
import { analyseIr } from '../../src/analysis/analyses.js';
import { requestFrom } from '../../src/compiler/request.js';
import { behaviour, codeOf, optimised } from '../optimiser/support.js';
import { build } from '../support/programs.js';

/** For each assignment to a variable, whether the variable is live after it. */
function liveAfterStores(source) {
  const { ir, target } = build(source);
  const { liveness, model } = analyseIr(ir, target);
  return stepsOf(ir)
    .filter((step) => performs(step, 'set') && step.tree.args[0].op === 'variable')
    .map(
      (step) => (liveness().after(step) & model.effectOf(step).writes & target.locations.ram) > 0,
    );
}

test('each of 90 cells of RAM is followed by itself', () => {
  const addresses = Array.from({ length: 90 }, (_, index) => 32 + index);
  const storing = (value) => addresses.map((address) => `V${address} := ${value};`).join(' ');
  const source = `PROGRAM P; VAR ${addresses.map((one) => `V${one}[${one}]`).join()}: INTEGER;
    BEGIN ${storing(201)} PORT1 := V121; ${storing(202)} END.`;
  const small = optimised(source, { target: requestFrom({ chip: '8049' }).target });
  expect(codeOf(small).match(/#201/g)).toHaveLength(1);
  expect(behaviour(small, {}, addresses)).toMatchObject({
    writes: ['P1=201'],
    variables: addresses.map(() => 202),
  });
});

test('what one caller needs goes round the callee, and does not reach another', () => {
  const source = `PROGRAM P; VAR M[40]: INTEGER; PROCEDURE Q; BEGIN PORT1 := 1 END;
    BEGIN M := 1; Q; M := 2; Q; PORT1 := M END.`;
  expect(liveAfterStores(source)).toEqual([false, true]);
});

test('a store with an index may miss any cell, so it makes none dead', () => {
  const source = `PROGRAM P; VAR I[2], M[41]: INTEGER; V[40]: ARRAY[0..1] OF INTEGER;
    BEGIN M := 1; V[I] := 2; PORT1 := M END.`;
  expect(liveAfterStores(source)).toEqual([true, true]);
});
