// The output of `pas48 run --json`, whose lists can be longer than memory.
import { hex } from '../../../../semantics/base/support.js';
import type { Session } from '../../../debugger/session.js';
import { Spool, type Sink } from './sink.js';

/** The fields that make up a row of `trace`, after its cycle. */
const TRACE_FIELDS = ['pc', 'a', 'timer', 'psw', 'timerFlag'];

const CLOSING = Buffer.from('}');

export class JsonList {
  readonly spool = new Spool();
  private separator = '';
  private readonly openings: Uint8Array[] = [];

  add(item: unknown): void {
    this.spool.put(this.separator + JSON.stringify(item));
    this.separator = ',';
  }

  /** Quicker than `add`, for a pin's `{port, value, cycle}`. */
  addWrite(port: string | undefined, pin: number, value: number, cycle: number): void {
    if (this.separator === '') return this.add({ port, value, cycle });
    const opening = () => Buffer.from(`,{"port":${JSON.stringify(port)},"value":${value},"cycle":`);
    this.spool.putBytes((this.openings[(pin << 8) | value] ??= opening()));
    this.spool.putNumber(cycle);
    this.spool.putBytes(CLOSING);
  }
}

export const hexText = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => hex(byte))
    .join('')
    .toLowerCase();

/** Fields that are undefined are left out. */
export function putJson(out: Sink, fields: Readonly<Record<string, unknown>>): void {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  given.forEach(([key, value], index) => {
    out.put(`${index === 0 ? '{' : ','}${JSON.stringify(key)}:`);
    if (!(value instanceof JsonList)) return out.put(JSON.stringify(value));
    out.put('[');
    value.spool.drainInto(out);
    out.put(']');
  });
  out.put('}\n');
}

/** The state before each instruction, and last the one at which the run ends. */
function traceOf(session: Session): JsonList {
  const { chip } = session;
  const rows = new JsonList();
  const values = TRACE_FIELDS.map((field) =>
    chip.target.machine.reports.find(({ name }) => name === field),
  );
  const addRow = () =>
    rows.add([chip.cycles, ...values.map((report) => report && chip.peek(report.value))]);
  addRow();
  session.observe({ stepped: addRow });
  return rows;
}

/** Starts to record a session. The result gives the fields, once the run is over. */
export function recordJson(session: Session, withTrace: boolean): () => Record<string, unknown> {
  const { chip } = session;
  const nameOf = (pin: number) => chip.target.machine.pins[pin]?.name;
  const [inputs, writes] = [new JsonList(), new JsonList()];
  const trace = withTrace ? traceOf(session) : undefined;
  session.observe({
    input: (pin, value, cycle) => inputs.add({ name: nameOf(pin), value, cycle }),
    write: (pin, value, cycle) => writes.addWrite(nameOf(pin), pin, value, cycle),
  });
  return () => ({
    halted: session.halted,
    cycles: session.cycles,
    ...chip.report(),
    ram: hexText(chip.ram),
    xram: hexText(chip.externalRam),
    inputs,
    writes,
    trace,
  });
}
