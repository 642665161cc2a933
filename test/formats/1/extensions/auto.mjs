// extensions/auto/arbitrary.ts
var variables = [{ name: "AU_G", type: "INTEGER", bytes: 1, unplaced: true }];
function nameFor(text) {
  const hash = [...text].reduce((sum, letter) => (sum * 131 + letter.charCodeAt(0)) % 36 ** 7, 0);
  return `AU_${hash.toString(36).toUpperCase()}`;
}
function arbitrary({ fc, fail }) {
  const plan = fc.record({
    value: fc.nat(255),
    isArray: fc.boolean(),
    calls: fc.array(fc.nat(1), { maxLength: 2 })
  });
  return fc.tuple(fc.nat(255), fc.array(plan, { minLength: 1, maxLength: 3 })).map(([global, plans]) => {
    const names = [];
    const procedures = plans.map(({ value, isArray, calls }) => {
      const [type, cell] = isArray ? ["ARRAY[0..1] OF INTEGER", "V[1]"] : ["INTEGER", "V"];
      const callees = calls.flatMap((index) => names[index] ?? []);
      const block = `VAR V: ${type};
        BEGIN ${cell} := ${value}; ${callees.join("; ")}; IF ${cell} <> ${value} THEN ${fail} END;`;
      names.push(nameFor(block));
      return `PROCEDURE ${names.at(-1)}; ${block}`;
    });
    const statement = `BEGIN AU_G := ${global}; ${names.join("; ")}; IF AU_G <> ${global} THEN ${fail} END`;
    return { variables, procedures, statement };
  });
}

// extensions/auto/index.ts
var noRoom = {
  code: "E541",
  text: "NO ROOM IN id FOR id",
  help: "Make variables local, so that they can share, or move an array to XRAM with NAME[,XRAM]."
};
var ANYWHERE = 32;
function define(kit) {
  const needs = kit.synthesized("needs", (variable) => {
    const { memory, size } = kit.storage(variable) ?? {};
    return memory && size && memory !== "ROM" && !variable.address?.offset ? { memory, size } : void 0;
  });
  const users = kit.synthesized("users", (variable) => [
    ...new Set([variable, ...kit.references(variable)].map(kit.routineOf))
  ]);
  const interfere = (a, b) => users(a).some((first) => users(b).some((second) => kit.mayOverlap(first, second)));
  const placement = kit.synthesized("placement", (program) => {
    const merit = (variable) => kit.storage(variable)?.bounds ? -1 : kit.references(variable).length;
    const placed = [];
    for (const variable of kit.nodesOfKind(program, "variable").sort((a, b) => merit(b) - merit(a))) {
      const need = needs(variable);
      if (!need) continue;
      const { memory, size } = need;
      const rivals = placed.filter(
        (other) => other.memory === memory && interfere(variable, other.variable)
      );
      const taken = new Set(rivals.flatMap(({ addresses }) => addresses));
      const free = kit.freeAddresses(variable, memory).filter((address) => !taken.has(address));
      const first = free.findIndex((address, at) => free[at + size - 1] === address + size - 1);
      if (first >= 0) placed.push({ variable, memory, addresses: free.slice(first, first + size) });
    }
    return new Map(placed.map(({ variable, addresses }) => [variable, addresses[0]]));
  });
  const addressOf = (variable) => placement(kit.programOf(variable)).get(variable);
  return {
    stage: "storage",
    arbitrary,
    messages: [noRoom],
    checks: {
      variable(variable) {
        const { memory } = needs(variable) ?? {};
        if (!memory || addressOf(variable) !== void 0) return [];
        return [kit.problem(noRoom, variable, memory, variable.name.text)];
      }
    },
    forward: {
      variable(variable) {
        const isUnplaced = needs(variable) ?? !variable.address;
        return isUnplaced ? kit.placeAt(variable, addressOf(variable) ?? ANYWHERE) : void 0;
      }
    }
  };
}
var index_default = {
  format: 1,
  name: "auto",
  summary: "variables without an address, which share RAM where the call graph allows",
  define
};
export {
  index_default as default
};
