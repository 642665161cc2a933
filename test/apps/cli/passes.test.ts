import { workspace } from '../../support/cli.js';

const SOURCE = `PROGRAM P; VAR X[2], M[40], N[41]: INTEGER;
BEGIN M := BUS; N := BUS; X := BUS;
REPEAT PORT1 := 5; DECREMENT(X) UNTIL X = 0 END.`;
const { pas48 } = workspace({ 'p.pas': SOURCE });

test('without a file it lists the passes', () => {
  expect(pas48('passes').stdout).toMatch(
    /^simplify +applies .*also 'algebra'.*^page-packing +drops/ms,
  );
});

test('what the passes save adds up', () => {
  const { stdout } = pas48('passes', 'p.pas');
  const [, small, plain] = /(\d+) bytes with -O, (\d+) without/.exec(stdout).map(Number);
  const saved = [...stdout.matchAll(/^[a-z-]+ +(-?\d+) /gm)].map(([, bytes]) => Number(bytes));
  expect(saved.reduce((a, b) => a + b)).toBe(plain - small);
  expect(small).toBeLessThan(plain);
});

test('it prints the IR, the code after a pass, and the rules that fired', () => {
  const stages = ['translate', 'select', 'values'].flatMap((name) => ['--after', name]);
  const { stdout } = pas48('passes', 'p.pas', ...stages, '--rules');
  expect(stdout).toMatch(
    /after translate.*set\(N, device\(BUS\)\).*after select.*MOV R0,#41.*after values.*INC R0/s,
  );
  expect(stdout).toMatch(/^mcs48\/optimising\/branches.isa:\d+ +1 +DEC R\{r\}; MOV A,R\{r\}; JNZ/m);
});

test('a pass can be left out of a build, and a wrong name is wrong usage', () => {
  const size = (...flags) =>
    Number(/(\d+) of 1024/.exec(pas48('build', '-O', ...flags, 'p.pas').stdout)[1]);
  expect(size('--skip-pass', 'peephole')).toBe(size() + 2);
  expect(size('--skip-pass', 'rewrites')).toBe(size() + 2);
  for (const flag of ['--skip-pass', '--after']) {
    const { status, stderr } = pas48('passes', 'p.pas', flag, 'magic');
    expect([status, stderr]).toEqual([2, expect.stringContaining("no pass is named 'magic'")]);
  }
});
