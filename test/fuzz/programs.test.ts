import { requestFrom } from '../../src/compiler/request.js';
import { runPrograms } from '../../src/fuzz/campaign.js';

test('a procedure that one fragment lists twice is declared once', () => {
  const procedure = 'PROCEDURE TWICE; BEGIN END;';
  let fragments = 0;
  const arbitrary = ({ fc }) => {
    fragments++;
    return fc.constant({ procedures: [procedure, procedure], statement: 'TWICE' });
  };
  const setup = requestFrom({
    extensions: [{ format: 1, name: 'twice', define: () => ({ arbitrary }) }],
  });
  const { failures } = runPrograms([0, 1, 2, 3], { seed: 1, oracles: ['plain'] }, setup);
  expect(fragments).toBeGreaterThan(0);
  expect(failures).toEqual([]);
});

test('a statement that only holds an option prints as it parses', () => {
  const setup = requestFrom({ chip: '8041A' });
  const { failures, programs } = runPrograms([9036], { seed: 6, oracles: ['text'] }, setup);
  expect({ failures, programs }).toEqual({ failures: [], programs: 1 });
});
