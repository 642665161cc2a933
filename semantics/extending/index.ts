// `pas48/extension`. An extension is handed all that it runs with, so this is mostly types.

export { EXTENSION_FORMAT, type Extension, type Toolkit } from './interface.js';
export type { AnyNode, Definition, Fragment, FuzzKit } from './definition.js';
export type { Message } from '../base/messages.js';
export type { Problem } from '../base/problems.js';
export type {
  Arm,
  Assignment,
  Block,
  Call,
  Case,
  Compound,
  Constant,
  Declaration,
  Dyadic,
  Element,
  Expression,
  For,
  Goto,
  Identifier,
  If,
  Initialisation,
  Labelled,
  Monadic,
  Name,
  Node,
  NumberLiteral,
  Procedure,
  Program,
  Reference,
  Repeat,
  Routine,
  Statement,
  ValueItem,
  Variable,
  VariableGroup,
  While,
} from '../syntax/ast.js';
