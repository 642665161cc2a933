// The analyses of one program, each made when it is first asked for. Programs are never changed, so
// the warnings, the allocator and every pass that finds nothing to do share one set.
import { lazy } from '../../semantics/base/support.js';
import type { Program } from '../../semantics/ir/blocks.js';
import { FlowGraph } from '../../semantics/ir/graph.js';
import type { Target } from '../machine/target.js';
import { CallGraph } from './callGraph.js';
import { mayEnd } from './ends.js';
import { analyseLiveness } from './liveness.js';
import type { StepModel } from './steps.js';

export class ProgramAnalysis<
  Step extends { kind: string },
  Model extends StepModel<Step> = StepModel<Step>,
> {
  readonly graph: FlowGraph<Step>;

  constructor(
    program: Program<Step>,
    readonly model: Model,
    readonly target: Target,
  ) {
    this.graph = new FlowGraph(program, model.controlOf);
  }

  readonly calls = lazy(() => new CallGraph(this.graph, this.model, this.target.locations));

  readonly ending = lazy(() => mayEnd(this.graph, this.calls()));

  readonly liveness = lazy(() =>
    analyseLiveness(this.graph, this.calls(), this.ending(), this.model, this.target.locations),
  );
}
