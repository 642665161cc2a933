/** Runs a suite for plain code and for optimised code. The body gets the compiler's request. */
export function describeLevels(name, body) {
  describe(`${name}, plain`, () => body({}));
  describe(`${name}, -O`, () => body({ optimise: true }));
}
