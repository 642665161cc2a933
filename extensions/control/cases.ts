// A range is tested by a subtraction, so that it costs no more for being wide. Single labels
// keep the jump table of a core CASE, behind a test of its bounds.
import type {
  AnyNode,
  Constant,
  Expression,
  Statement,
  Toolkit,
} from '../../semantics/extending/index.js';

interface Range extends AnyNode {
  readonly kind: 'range';
  readonly low: Constant;
  readonly high: Constant;
}

interface WideArm extends AnyNode {
  readonly labels: readonly (Constant | Range)[];
  readonly body: Statement;
}

export interface WideCase extends AnyNode {
  readonly kind: 'wideCase';
  readonly selector: Expression;
  readonly arms: readonly WideArm[];
  readonly otherwise?: readonly Statement[];
}

const emptyRange = {
  code: 'E522',
  text: 'EMPTY CASE RANGE',
  help: 'Write the smaller bound first.',
};
const labelTwice = {
  code: 'E523',
  text: 'CASE LABELS OVERLAP AT num',
  help: 'Each value can have only one arm.',
};

const BYTES = Array.from({ length: 256 }, (_, value) => value);
const isRange = (label: Constant | Range) => label.kind === 'range';
const endsOf = (label: Constant | Range) => (isRange(label) ? [label.low, label.high] : [label]);

export function defineCases(kit: Toolkit) {
  const { statement, expression } = kit;

  function valuesOf(label: Constant | Range): number[] {
    const [low = NaN, high = low] = endsOf(label).map((end) => kit.valueOf(end) ?? NaN);
    return BYTES.slice(low, high + 1).filter((value) => value >= low);
  }

  function check({ selector, arms }: WideCase) {
    const seen = new Set<number>();
    return arms
      .flatMap(({ labels }) => labels)
      .flatMap((label) => {
        const problems = endsOf(label).flatMap((end) =>
          kit.expectConstant(end, kit.type(selector)),
        );
        if (problems.some(({ severity }) => severity === 'error')) return problems;
        const values = valuesOf(label);
        const repeated = values.find((value) => seen.has(value));
        values.forEach((value) => seen.add(value));
        if (repeated !== undefined) return [kit.problem(labelTwice, label, repeated)];
        const isKnown = endsOf(label).every((end) => kit.valueOf(end) !== undefined);
        return isKnown && values.length === 0 ? [kit.problem(emptyRange, label)] : problems;
      });
  }

  function forward(node: WideCase) {
    const [value, otherwise] = [kit.temporary(), kit.label()];
    const offsetIs = (comparison: string, [low, ...above]: number[]) =>
      expression`${low ? expression`${value} - ${low}` : value} ${comparison} ${above.length}`;
    const arm = (values: number[], body: Statement) => ({
      kind: 'arm',
      span: body.span,
      labels: values.map((each) => expression`${each}`),
      body,
    });

    const arms = node.arms.map(({ labels, body }) => ({
      ranges: labels
        .filter(isRange)
        .map(valuesOf)
        .filter(({ length }) => length > 0),
      singles: labels.filter((label) => !isRange(label)).flatMap(valuesOf),
      entry: kit.label(),
      body,
    }));
    const tests = arms.flatMap(({ ranges, entry }) =>
      ranges.map((values) => statement`IF ${offsetIs('<=', values)} THEN GOTO ${entry}`),
    );
    const singles = arms.flatMap((each) => each.singles);
    const table = BYTES.slice(Math.min(...singles), Math.max(...singles) + 1);
    const gaps = table.filter((each) => !singles.includes(each));
    const guard =
      table.length > 0
        ? statement`IF ${offsetIs('>', table)} THEN GOTO ${otherwise}`
        : statement`GOTO ${otherwise}`;
    const choice = {
      ...statement`CASE ${value} OF END`,
      arms: [
        ...arms.map((each) => arm(each.singles, statement`${each.entry}: ${each.body}`)),
        arm(gaps, statement`${otherwise}: ${node.otherwise ?? []}`),
      ],
    };
    return statement`${value} := ORD ${node.selector}; ${tests}; ${guard}; ${choice}`;
  }

  return {
    actions: {
      Case_stmt(
        _case: string,
        selector: Expression,
        _of: string,
        written: AnyNode[],
        _otherwise: string[],
        [otherwise]: Statement[][],
        _end: string,
      ) {
        const arms = written.filter((arm): arm is WideArm => arm.kind === 'arm');
        const isWide = otherwise || arms.some(({ labels }) => labels.some(isRange));
        return isWide
          ? { kind: 'wideCase', selector, arms, otherwise }
          : { kind: 'case', selector, arms };
      },
      Case_range: (low: Constant, _dots: string, high: Constant) => ({ kind: 'range', low, high }),
    },
    messages: [emptyRange, labelTwice],
    checks: { wideCase: check },
    forward: { wideCase: forward },
  };
}
