// `build` and `check` have a bundle of their own, since most of a build is start-up.
import { addBuild } from './commands/build.js';
import { runProgram } from './program.js';

runProgram([addBuild]);
