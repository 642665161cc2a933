// Few generated programs would show most of these slips, so each has a case of its own.
import { edited, faultsIn, SHIPPED } from '../support/tables.js';
import { withGeometry } from './geometries.js';

const moved = (changes, forgotten?) => withGeometry(SHIPPED, changes, forgotten).files;
const machine = (from, to) => ({ ...SHIPPED, ...edited('machine.isa', from, to) });

test.each([
  ['bank 1 and stack frame 6 both lie at RAM address 20', moved({ bankBase: 20 })],
  ['bank 1 must lie at fixed addresses within the 64 bytes', moved({ bankBase: 100 })],
  ['the registers of reset must lie from RAM address 0', machine('BS * 24', '32 - BS * 8')],
  ['does not reach RAM address 65, which option D offers', machine('(ram - 1)', '63')],
  ['must reach 256 bytes of external memory', machine(/(XRAM +)256/, '$1128')],
  ["'start' must leave SP as reset does, at 3", machine('3  stack', '3  stack = 3')],
  ['setting it again changes SP', moved({ stackBits: 4, stackPlace: [32, 2] }, 1)],
  ["'resume' does not restore F0", moved({ stackPlace: [32, 2] }, 0)],
  ["'return' does not lead back to address 4095", machine(': 0xFFF', ': 0x7FF')],
  ["address 2047 during the interrupt 'external'", machine('? 0x7FF', '? 0x3FF')],
  ["'timer' fills other cells than a call does", machine('PC = 7', 'PC = 7; RAM[40] = A')],
  ["'timer' must leave BS alone", machine('PC = 7', 'PC = 7; BS = 1')],
  ["'CALL {a}' must leave external memory alone", machine(/RAM(?=\[[89] )/g, 'XRAM')],
  ['reset must lead to address 0', machine('12  counter', '12  counter = 16')],
  ["'external' is at 3, but its effect leads to 9", moved({ vectors: [9, 5] }, 0)],
  ["no room for a jump between 'external' and 'timer'", moved({ vectors: [6, 7] })],
  ["'timer' lies beyond the first page", moved({ vectors: [3, 256] })],
  ['does not reach every bank of 4096 bytes', moved({ bankBytes: 4096 })],
  ['must lead into the first bank after reset', machine(/state MB +1 +mode/, '$& = 1')],
  ['does not lead into bank 1 of 1024 bytes', moved({ bankBytes: 1024, romBytes: 1024 }, 1)],
  ['must stay in the first bank during', machine('inInterrupt ? 0 : MB', 'MB')],
  ["the page that 'pageBytes' says", machine('PC & -pageBytes', 'PC & 0x700')],
  ["the page that 'globalTables' says", moved({ globalTables: 0x200 }, 1)],
])('the check says: %s', (reason, files) => {
  expect(faultsIn(files)[0]).toContain(reason);
});
