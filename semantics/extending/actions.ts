// An extension's actions take plain values and return plain nodes. These adapt them to Ohm.
import type { ActionDict, Grammar, Node as Cst } from 'ohm-js';
import type { Span } from '../base/source.js';
import { coreActions } from '../syntax/actions.js';
import { placed, UNPLACED } from '../syntax/builders.js';
import { isNode } from '../syntax/tree.js';
import type { LoadedExtension } from './definition.js';
import { blaming, fault } from './faults.js';
import { ownRules, ruleBody, type Body, type Layer } from './grammar.js';

type SpanOf = (node: Cst) => Span;

const LIST = /^(Nonempty|Empty)?ListOf$/i;
const isSyntactic = (rule: string) => /^[A-Z]/.test(rule);

/** A repetition, an option or a list is an array, and a token without an action is its text. */
function valueOf(part: Cst, actions: ActionDict<unknown>): unknown {
  if (part.isIteration()) return part.children.map((child) => valueOf(child, actions));
  if (LIST.test(part.ctorName)) return valueOf(part.asIteration(), actions);
  return isSyntactic(part.ctorName) || part.ctorName in actions ? part.ast() : part.sourceString;
}

function withSpan(value: unknown, span: Span): unknown {
  if (value === undefined) throw new Error('an action returned nothing');
  if (isNode(value)) return value.span === UNPLACED ? placed(value, span) : value;
  const lacksSpan = typeof value === 'object' && value !== null && 'kind' in value;
  return lacksSpan ? { ...value, span } : value;
}

export function composeActions(extensions: readonly LoadedExtension[]): typeof coreActions {
  return (spanOf: SpanOf) => {
    const all = coreActions(spanOf);
    for (const { name, actions = {} } of extensions) {
      for (const [rule, action] of Object.entries(actions)) {
        function adapted(this: Cst, ...parts: Cst[]) {
          const values = parts.map((part) => valueOf(part, all)) as never[];
          return blaming(name, () => withSpan(action(...values), spanOf(this)));
        }
        // Ohm compares this with the number of the rule's parts.
        all[rule] = Object.defineProperty(adapted, 'length', { value: action.length });
      }
    }
    return all;
  };
}

/** Whether each alternative is one rule that has a value, which is then the value of the whole. */
function passesValueOn(body: Body | undefined, actions: ActionDict<unknown>): boolean {
  if (body?.terms) return body.terms.every((term) => passesValueOn(term, actions));
  const rule = body?.ruleName ?? '';
  return rule in actions || (isSyntactic(rule) && !LIST.test(rule));
}

/** Ohm itself would notice a missing action only when a source uses the rule. */
export function checkActions(
  grammar: Grammar,
  layers: readonly Layer[],
  extensions: readonly LoadedExtension[],
): void {
  const all = composeActions(extensions)(() => UNPLACED);
  const checkArity = (name: string, rule: string) => {
    const parts = (ruleBody(grammar, rule) as { getArity(): number } | undefined)?.getArity();
    if (parts === undefined) throw fault(name, `there is an action for ${rule}, but no such rule`);
    const taken = all[rule]?.length;
    if (taken !== parts) {
      throw fault(name, `rule ${rule} has ${parts} parts, but its action takes ${taken}`);
    }
  };
  for (const { name, actions = {} } of extensions) {
    for (const rule of Object.keys(actions)) checkArity(name, rule);
  }
  for (const { extension, grammar: own } of layers) {
    for (const rule of ownRules(own)) {
      if (rule in all) checkArity(extension.name, rule);
      else if (isSyntactic(rule) && !passesValueOn(ruleBody(own, rule), all)) {
        throw fault(extension.name, `rule ${rule} has no action`);
      }
    }
  }
}
