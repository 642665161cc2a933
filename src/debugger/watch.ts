// Follows signals from instruction to instruction.
import type { Session } from './session.js';
import { readSignal, type Signal } from './signals.js';

export type OnChange = (signal: Signal, value: number | undefined, cycle: number) => void;

/** Calls back each time that one of the signals has a new value. */
export function watch(session: Session, signals: readonly Signal[], onChange: OnChange): void {
  if (signals.length === 0) return;
  const watched = signals.map((signal) => ({ signal, value: readSignal(signal, session) }));
  const look = () => {
    for (const one of watched) {
      const value = readSignal(one.signal, session);
      if (value !== one.value) onChange(one.signal, (one.value = value), session.cycles);
    }
  };
  session.observe({ stepped: look, input: look });
}
