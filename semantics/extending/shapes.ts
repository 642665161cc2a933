// What each field of a core node may hold. The grammar sees to this for a tree as written, but an
// extension can put any node anywhere.
import { isNode } from '../base/evaluator.js';
import {
  isConstantShaped,
  isExpression,
  isReference,
  isStatement,
  type Node,
} from '../syntax/ast.js';
import { isAfter } from './nodes.js';

type Holds = (field: unknown) => boolean;

const node =
  (test: (child: Node) => boolean): Holds =>
  (field) =>
    isNode(field) && test(field);
const one = (...kinds: Node['kind'][]) => node(({ kind }) => kinds.includes(kind));
const many = (each: Holds) => (field: unknown) => Array.isArray(field) && field.every(each);
const maybe = (holds: Holds) => (field: unknown) => field === undefined || holds(field);

const statement = node(isStatement);
const expression = node((child) => isExpression(child) || isAfter(child));
const constant = node(isConstantShaped);
const bound = node((child) => isConstantShaped(child) || isReference(child));
const [name, identifier, label] = [one('name'), one('identifier'), one('number')];

const SHAPES: Record<string, Record<string, Holds>> = {
  after: { statements: many(statement), value: expression },
  element: { array: name, index: constant },
  monadic: { operand: expression },
  dyadic: { left: expression, right: expression },
  assignment: { target: node(isReference), value: expression },
  call: { callee: name, args: many(expression) },
  if: { condition: expression, whenTrue: statement, whenFalse: maybe(statement) },
  while: { condition: expression, body: statement },
  repeat: { statements: many(statement), condition: expression },
  for: { control: name, initial: bound, final: bound, body: statement },
  case: { selector: expression, arms: many(one('arm')) },
  arm: { labels: many(constant), body: statement },
  goto: { label },
  labelled: { label, statement },
  compound: { statements: many(statement) },
  labelDeclaration: { label },
  constantDefinition: { name: identifier, value: constant },
  variableGroup: { variables: many(one('variable')), type: one('type') },
  variable: { name: identifier, address: maybe(one('address')) },
  address: { offset: maybe(constant), memory: maybe(identifier) },
  type: { low: maybe(constant), high: maybe(constant), name, bit: maybe(constant) },
  initialisation: { variable: name, items: many(one('valueItem')) },
  valueItem: { count: maybe(constant), value: constant },
  procedure: { name: identifier, body: one('block', 'external', 'forward') },
  external: { size: constant },
  block: {
    labels: many(one('labelDeclaration')),
    constants: many(one('constantDefinition')),
    variables: many(one('variableGroup')),
    values: many(one('initialisation')),
    procedures: many(one('procedure')),
    body: one('compound'),
  },
  program: { name: identifier, body: one('block') },
};

/** The first field of a node that holds the wrong thing. */
export function misshapenField(parent: Node): string | undefined {
  const fields = parent as unknown as Record<string, unknown>;
  return Object.entries(SHAPES[parent.kind] ?? {}).find(([key, holds]) => !holds(fields[key]))?.[0];
}
