// A pass that fails is a fault, and is never passed over in silence.
import { requestFrom } from '../../src/compiler/request.js';
import { judge } from '../../src/fuzz/oracles.js';
import { brokenPromise } from '../../src/optimiser/acceptance.js';
import { peephole } from '../../src/optimiser/code/peephole.js';
import { Context } from '../../src/optimiser/context.js';
import { branchInversion } from '../../src/optimiser/ir/branchInversion.js';
import { build } from '../support/programs.js';
import { both, optimised } from './support.js';

const SOURCE = 'PROGRAM P; BEGIN IF T0 THEN PORT1 := BUS END.';

const warnings = ({ problems }) => problems.map(({ code, message }) => `${code} ${message}`);
const sabotage = (pass, run) => jest.spyOn(pass, 'run').mockImplementation(run);

function crash() {
  throw new Error('out of order');
}

afterEach(() => jest.restoreAllMocks());

test('a pass that throws leaves the plain code, and a warning that names it', () => {
  sabotage(peephole, crash);
  const [plain, small] = both(SOURCE);
  expect(small.image).toEqual(plain.image);
  expect(warnings(small)).toEqual(['W416 CODE IS NOT OPTIMISED: peephole FAILED: out of order']);
});

test('to the fuzzer that is a failure', () => {
  const fuzzCase = { program: SOURCE, inputs: { pins: {}, requests: [], memory: 0 } };
  const failure = () => judge(fuzzCase, [{ oracle: 'optimised' }], 'text', requestFrom({})).failure;
  expect(failure()).toBeUndefined();
  sabotage(peephole, crash);
  expect(failure().summary).toContain('peephole FAILED');
});

describe('a pass that leaves the program ill-formed', () => {
  const withoutLastBlock = (program) => ({ ...program, blocks: program.blocks.slice(0, -1) });

  test.each([branchInversion, peephole])('is named by the check after each pass: $name', (pass) => {
    sabotage(pass, withoutLastBlock);
    expect(warnings(optimised(SOURCE, { optimiser: { checksEachPass: true } }))).toEqual([
      expect.stringMatching(`^W416 .*: ${pass.name} FAILED: no block is named halt`),
    ]);
  });

  test('is caught without that too', () => {
    sabotage(branchInversion, withoutLastBlock);
    expect(warnings(optimised(SOURCE))).toEqual([expect.stringContaining('A PASS FAILED')]);
  });
});

test('code that overflows the stack cannot take the place of code that does not', () => {
  const nested = (depth, padding = '') => {
    const levels = Array.from({ length: depth }, (_, level) => level + 1);
    const calls = levels.map((n) => `PROCEDURE Q${n}; BEGIN ${n > 1 ? `Q${n - 1}` : ''} END;`);
    return build(`PROGRAM P; ${calls.join('')} BEGIN Q${depth}; ${padding} END.`);
  };
  const verdict = (depth, plainDepth) => {
    const plain = nested(plainDepth, 'PORT1 := 1;'.repeat(20));
    return brokenPromise(nested(depth), plain, new Context(plain.target, plain.image.size, false));
  };
  expect([verdict(8, 1), verdict(9, 9)]).toEqual([undefined, undefined]);
  expect(verdict(9, 8)).toBe('THE STACK WOULD OVERFLOW');
});
