import type { AnyNode, Expression, Statement, Toolkit } from '../../semantics/extending/index.js';

export interface Loop extends AnyNode {
  readonly kind: 'loop';
  readonly statements: readonly Statement[];
}

export interface Exit extends AnyNode {
  readonly kind: 'exit';
  readonly condition?: Expression;
}

const exitOutsideLoop = {
  code: 'E521',
  text: 'EXIT OUTSIDE LOOP',
  help: 'EXIT leaves the nearest LOOP around it. Use GOTO to leave any other statement.',
};

export function defineLoops(kit: Toolkit) {
  const { statement } = kit;
  const enclosingLoop = kit.inherited('enclosingLoop', (ancestor) =>
    ancestor.kind === 'loop' ? ancestor : undefined,
  );
  const endLabel = kit.synthesized('endLabel', () => kit.label());

  return {
    actions: {
      Loop_stmt: (_loop: string, statements: Statement[], _end: string) => ({
        kind: 'loop',
        statements,
      }),
      Exit_stmt: (_exit: string, _when: string[], [condition]: Expression[]) => ({
        kind: 'exit',
        condition,
      }),
    },
    messages: [exitOutsideLoop],
    checks: {
      exit: (exit: Exit) => (enclosingLoop(exit) ? [] : [kit.problem(exitOutsideLoop, exit)]),
    },
    forward: {
      loop: (loop: Loop) => statement`WHILE TRUE DO ${loop.statements}; ${endLabel(loop)}:`,
      exit(exit: Exit) {
        const loop = enclosingLoop(exit);
        const leave = loop ? statement`GOTO ${endLabel(loop)}` : [];
        return exit.condition ? statement`IF ${exit.condition} THEN ${leave}` : leave;
      },
    },
  };
}
