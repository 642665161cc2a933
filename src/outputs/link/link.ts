// Fills the spaces of EXTERNAL procedures, and refuses every byte that lies anywhere else.
import { hasErrors, type Problem } from '../../../semantics/base/problems.js';
import { Source } from '../../../semantics/base/source.js';
import type { Stretch } from '../../assembler/assemble.js';
import { INTEL } from '../../assembler/instructions.js';
import { assemblyProblem, FILE_START, isAssemblyMessage } from '../../assembler/messages.js';
import type { Compilation } from '../../compiler/compile.js';
import type { Image } from '../../machine/code.js';
import { assemblyOffer, hexOffer, type Offer } from './offers.js';
import { externalSpaces, holds, spaceNamed, type ExternalSpace } from './spaces.js';

export interface LinkFile {
  readonly name: string;
  readonly text: string;
  readonly isHex: boolean;
}

export interface Linked {
  /** The whole program. Present exactly when no file has an error. */
  readonly image?: Image;
  readonly files: readonly { name: string; source: Source; problems: readonly Problem[] }[];
}

const described = ({ name, address, size }: ExternalSpace) =>
  `${name} (${size} bytes at ${INTEL.address(address)})`;

class Linker {
  readonly image: Map<number, number>;
  private readonly fillers = new Map<ExternalSpace, LinkFile>();

  constructor(
    program: Image | undefined,
    private readonly spaces: readonly ExternalSpace[],
  ) {
    this.image = new Map(program);
  }

  add(file: LinkFile, { problems, image, stretches }: Offer): Problem[] {
    for (const [address, byte] of image ?? []) this.image.set(address, byte);
    const misfits = stretches.flatMap((stretch) => this.misfit(stretch, file, image) ?? []);
    const strays = misfits.filter((one) => isAssemblyMessage(one, 'outsideSpaces'));
    // Code that outgrows its space runs into the next one, which needs no message of its own.
    const isEcho = (one: Problem) => misfits.length > 0 && isAssemblyMessage(one, 'overlap');
    return [...problems, ...misfits].filter((one) => !isEcho(one) && strays.indexOf(one) < 1);
  }

  private misfit(stretch: Stretch, file: LinkFile, image?: Image): Problem | undefined {
    const { spaces } = this;
    const { address, size, span, label = '', isPlaced } = stretch;
    const list = (show: (space: ExternalSpace) => string) => spaces.map(show).join(', ');
    if (!isPlaced)
      return assemblyProblem(
        'whichSpace',
        span,
        list(({ fullName }) => fullName),
      );
    const space = spaceNamed(label, spaces) ?? spaces.find((one) => holds(one, address));
    if (!space)
      return assemblyProblem('outsideSpaces', span, INTEL.address(address), list(described));

    const missesEntry = assemblyProblem('noEntry', span, space.name, INTEL.address(space.address));
    if (label && address !== space.address) return missesEntry;
    const needed = address + size - space.address;
    if (needed > space.size)
      return assemblyProblem('doesNotFit', span, space.name, needed, space.size, needed);
    const filler = this.fillers.get(space);
    this.fillers.set(space, file);
    if (filler && filler !== file)
      return assemblyProblem('linkedTwice', span, space.name, filler.name);
    return filler || !image || image.has(space.address) ? undefined : missesEntry;
  }
}

/** For a program without errors. `fill` is what pads the rows of the HEX files, if not 0. */
export function link(program: Compilation, inputs: readonly LinkFile[], fill?: number): Linked {
  const spaces = externalSpaces(program);
  const linker = new Linker(program.image, spaces);

  function offerOf({ text, isHex }: LinkFile): Offer {
    if (spaces.length > 0)
      return isHex
        ? hexOffer(text, program.target, spaces, fill)
        : assemblyOffer(text, program, spaces);
    const problems = [assemblyProblem('noSpaces', FILE_START)];
    return { source: new Source(text), problems, stretches: [] };
  }

  const files = inputs.map((file) => {
    const offer = offerOf(file);
    return { name: file.name, source: offer.source, problems: linker.add(file, offer) };
  });
  const isSound = files.every(({ problems }) => !hasErrors(problems));
  return { image: isSound ? linker.image : undefined, files };
}
