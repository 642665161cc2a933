// An extension that changes nothing, and notes what it is handed and what it sees at one stage.

const isNode = (value) => typeof value?.kind === 'string' && 'span' in value;
const childrenOf = (node) => Object.values(node).flat().filter(isNode);
const within = (node) => [node, ...childrenOf(node).flatMap(within)];

const EXPRESSIONS = ['name', 'number', 'string', 'element', 'monadic', 'dyadic'];
const DECLARATIONS = ['constantDefinition', 'variable', 'procedure'];

function look(kit, program) {
  const nodes = within(program);
  const refer = (node) => (isNode(node) ? `${node.kind} ${nodes.indexOf(node)}` : node);
  const routines = [program, ...kit.nodesOfKind(program, 'procedure')];
  const height = kit.synthesized(
    'height',
    (node) => 1 + Math.max(0, ...childrenOf(node).map(height)),
  );
  const loop = kit.inherited('loop', (above) => (above.kind === 'for' ? above : undefined));
  const capped = kit.fixedPoint('capped', { bottom: 0, equal: Object.is }, (node, self) =>
    Math.min(self(node) + 1, childrenOf(node).length),
  );

  function attributes(node) {
    const isValue = EXPRESSIONS.includes(node.kind) && node !== kit.parent(node).label;
    const isVariable = node.kind === 'variable';
    const meaning = isValue ? kit.meaning(node) : undefined;
    return {
      parent: refer(kit.parent(node)),
      isGenerated: kit.isGenerated(node),
      height: height(node),
      loop: refer(loop(node)),
      capped: capped(node),
      ...(node !== program && {
        routine: refer(kit.routineOf(node)),
        program: refer(kit.programOf(node)),
      }),
      ...(isValue && {
        meaning: isNode(meaning) ? refer(meaning) : meaning?.kind,
        value: kit.valueOf(node),
      }),
      ...((isValue || isVariable) && { type: kit.type(node), storage: kit.storage(node) }),
      ...(DECLARATIONS.includes(node.kind) && { references: kit.references(node).map(refer) }),
    };
  }

  const fields = (node) =>
    Object.entries(node).map(([name, field]) => [
      name,
      Array.isArray(field) ? field.map(refer) : refer(field),
    ]);
  const {
    kind,
    chip: { name, romBytes, ramBytes, clocksPerCycle },
  } = kit.parent(program);
  const [variable] = kit.nodesOfKind(program, 'variable');
  const message = { code: 'W901', text: 'id HAS num', help: 'None.' };
  return {
    nodes: nodes.map((node) => ({
      ...Object.fromEntries(fields(node)),
      attributes: attributes(node),
    })),
    root: { kind, chip: { name, romBytes, ramBytes, clocksPerCycle } },
    problem: kit.problem(message, variable, 'X', 2),
    notConstant: kit.expectConstant(kit.references(variable)[0], 'INTEGER').map(({ code }) => code),
    made: [
      kit.statement`${variable.name.text} := ${7}; PORT1 := 1`,
      kit.after([kit.statement`GOTO 1`], kit.expression`NOT T0`),
      kit.placeAt(variable, 40),
    ],
    allocation: () => ({
      free: ['RAM', 'XRAM'].map((memory) => kit.freeAddresses(program, memory)),
      overlaps: routines
        .filter(({ body }) => body.kind === 'block')
        .map((one, _, all) => all.filter((other) => kit.mayOverlap(one, other)).map(refer)),
    }),
  };
}

export function observer(stage, seen) {
  return {
    format: 1,
    name: 'observer',
    define(kit) {
      seen.toolkit = Object.fromEntries(
        Object.entries(kit).map(([name, member]) => [name, typeof member]),
      );
      return {
        stage,
        checks: {
          program(program) {
            const { allocation, ...rest } = look(kit, program);
            Object.assign(seen, rest, stage === 'storage' && allocation());
          },
        },
        forward: {
          program() {
            seen.fresh = [kit.label(), kit.temporary('BOOLEAN')].map(({ kind }) => kind);
          },
        },
      };
    },
  };
}
