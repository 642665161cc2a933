// The one table of the syntax tree's shapes: what each kind of node is, and what its fields hold.
// A kind of node or a field that has no entry here is a type error.
import { isTreeNode, type TreeNode } from '../base/evaluator.js';
import type { Constant, Expression, Node, NodeOf, Reference, Statement } from './ast.js';

type Category = 'statement' | 'expression' | 'other';

/** What may stand in a field: nodes of these kinds or categories. */
interface Field {
  readonly holds: readonly (Node['kind'] | Category)[];
  readonly count: 'one' | 'optional' | 'many';
  /** The statement stores to it. */
  readonly isAssigned?: boolean;
}

type ChildFields<N> = {
  [Key in keyof N]-?: NonNullable<N[Key]> extends Node | readonly Node[] ? Key : never;
}[keyof N];

interface Shape<N> {
  readonly category: N extends Statement
    ? 'statement'
    : N extends Expression
      ? 'expression'
      : 'other';
  readonly fields: Readonly<Record<ChildFields<N>, Field>>;
}

const one = (...holds: Field['holds']): Field => ({ holds, count: 'one' });
const optional = (...holds: Field['holds']): Field => ({ holds, count: 'optional' });
const many = (...holds: Field['holds']): Field => ({ holds, count: 'many' });
const assigned = (field: Field): Field => ({ ...field, isAssigned: true });

const statement = <Fields>(fields: Fields) => ({ category: 'statement', fields }) as const;
const expression = <Fields>(fields: Fields) => ({ category: 'expression', fields }) as const;
const other = <Fields>(fields: Fields) => ({ category: 'other', fields }) as const;

const CONSTANT = ['number', 'string', 'name'] as const;
const BOUND = one(...CONSTANT, 'element');

// prettier-ignore
const SHAPES: { readonly [Kind in Node['kind']]: Shape<NodeOf<Kind>> } = {
  name: expression({}),
  number: expression({}),
  string: expression({}),
  element: expression({ array: one('name'), index: one(...CONSTANT) }),
  monadic: expression({ operand: one('expression') }),
  dyadic: expression({ left: one('expression'), right: one('expression') }),

  assignment: statement({ target: assigned(one('name', 'element')), value: one('expression') }),
  call: statement({ callee: one('name'), args: many('expression') }),
  if: statement({ condition: one('expression'), whenTrue: one('statement'), whenFalse: optional('statement') }),
  while: statement({ condition: one('expression'), body: one('statement') }),
  repeat: statement({ statements: many('statement'), condition: one('expression') }),
  for: statement({ control: assigned(one('name')), initial: BOUND, final: BOUND, body: one('statement') }),
  case: statement({ selector: one('expression'), arms: many('arm') }),
  goto: statement({ label: one('number') }),
  labelled: statement({ label: one('number'), statement: one('statement') }),
  compound: statement({ statements: many('statement') }),
  empty: statement({}),

  arm: other({ labels: many(...CONSTANT), body: one('statement') }),
  identifier: other({}),
  labelDeclaration: other({ label: one('number') }),
  constantDefinition: other({ name: one('identifier'), value: one(...CONSTANT) }),
  variableGroup: other({ variables: many('variable'), type: one('type') }),
  variable: other({ name: one('identifier'), address: optional('address') }),
  address: other({ offset: optional(...CONSTANT), memory: optional('identifier') }),
  type: other({ low: optional(...CONSTANT), high: optional(...CONSTANT), name: one('name'), bit: optional(...CONSTANT) }),
  initialisation: other({ variable: one('name'), items: many('valueItem') }),
  valueItem: other({ count: optional(...CONSTANT), value: one(...CONSTANT) }),
  procedure: other({ name: one('identifier'), body: one('block', 'external', 'forward') }),
  external: other({ size: one(...CONSTANT) }),
  forward: other({}),
  block: other({
    labels: many('labelDeclaration'), constants: many('constantDefinition'), variables: many('variableGroup'),
    values: many('initialisation'), procedures: many('procedure'), body: one('compound'),
  }),
  program: other({ name: one('identifier'), body: one('block') }),
  unit: other({ program: one('program') }),
};

interface AnyShape {
  readonly category: Category;
  readonly fields: Readonly<Record<string, Field>>;
}

/** Absent for a node of an extension, which a tree holds until it has been lowered. */
function shapeOf({ kind }: TreeNode): AnyShape | undefined {
  return Object.hasOwn(SHAPES, kind) ? SHAPES[kind as Node['kind']] : undefined;
}

export const isCore = (node: TreeNode) => shapeOf(node) !== undefined;
export const isStatement = (node: TreeNode): node is Statement =>
  shapeOf(node)?.category === 'statement';
export const isExpression = (node: TreeNode): node is Expression =>
  shapeOf(node)?.category === 'expression';
export const isConstantShaped = (node: Node): node is Constant =>
  CONSTANT.some((kind) => kind === node.kind);
export const isReference = (node: Node): node is Reference =>
  node.kind === 'name' || node.kind === 'element';

function fieldsOf(node: TreeNode): { field: Field; name: string; content: unknown }[] {
  return Object.entries(shapeOf(node)?.fields ?? {}).map(([name, field]) => ({
    field,
    name,
    content: Reflect.get(node, name),
  }));
}

/** The variables that a statement's shape says it stores to. */
export const assignedIn = (node: Statement) =>
  fieldsOf(node).flatMap(({ field, content }) => (field.isAssigned ? [content as Reference] : []));

/** The statement that another one ends with, as a WHILE does with its body. */
export function trailingStatement(node: Statement): Statement | undefined {
  const last = fieldsOf(node).at(-1);
  const isOne = last?.field.count !== 'many' && last?.field.holds.includes('statement');
  return isOne ? (last?.content as Statement | undefined) : undefined;
}

/**
 * The first field of a node that holds the wrong thing. The grammar rules that out for a tree as
 * written, but an extension can put any node anywhere. `categoryOf` speaks for nodes of other kinds.
 */
export function misshapenField(
  node: TreeNode,
  categoryOf: (foreign: TreeNode) => Category | undefined,
): string | undefined {
  return fieldsOf(node).find(({ field: { holds, count }, content }) => {
    const fits = (child: unknown) =>
      isTreeNode(child) &&
      holds.some(
        (wanted) =>
          wanted === child.kind || wanted === (shapeOf(child)?.category ?? categoryOf(child)),
      );
    if (count === 'many') return !(Array.isArray(content) && content.every(fits));
    return !(fits(content) || (count === 'optional' && content === undefined));
  })?.name;
}
