// pas48 explain
import type { Command } from 'commander';
import { MESSAGES, type Message } from '../../../../semantics/base/messages.js';
import { UsageError } from '../../../../semantics/base/support.js';
import { say } from '../terminal.js';

async function allMessages(): Promise<Message[]> {
  const { shippedMessages } = await import('../../../compiler/languages.js');
  const { ASSEMBLY_MESSAGES } = await import('../../../assembler/messages.js');
  const { HAZARD_HELP } = await import('../../../debugger/hazards.js');
  const own = Object.values<Message>(MESSAGES).sort((a, b) => a.code.localeCompare(b.code));
  const ofAssembly = Object.values(ASSEMBLY_MESSAGES).map(({ code, text, help }) => ({
    code,
    text: text.replaceAll('{}', '<...>'),
    help: help.replaceAll('{}', '<...>'),
  }));
  const ofRuns = Object.entries(HAZARD_HELP).map(([code, help]) => ({
    code,
    text: 'a hazard that pas48 run has met',
    help,
  }));
  return [...own, ...shippedMessages(), ...ofAssembly, ...ofRuns];
}

/** A code may be in any case, lack its letter or its leading zeros, or be pasted as error[E111]. */
function isCalled({ code }: Message, asked: string): boolean {
  const bare = asked.replace(/^(?:\w*\[)?(.*?)\]?:?$/s, '$1').toUpperCase();
  const [, letter = '', number] = /^([A-Z]?)(\d+)$/.exec(bare) ?? [];
  if (number === undefined) return bare === code.toUpperCase();
  return Number(number) === Number(code.slice(1)) && code.startsWith(letter);
}

async function explain(asked: string | undefined, flags: { markdown?: boolean }): Promise<void> {
  const { explanation, messagePage } = await import('../../../compiler/explanations.js');
  if (flags.markdown) return say(messagePage());
  const messages = await allMessages();
  if (asked === undefined)
    return say(messages.map(({ code, text }) => `${code.padEnd(4)}  ${text}`).join('\n'));
  const found = messages.filter((message) => isCalled(message, asked));
  if (found.length === 0)
    throw new UsageError(`no message has the code ${asked}; "pas48 explain" lists them`);
  say(found.map(explanation).join('\n\n'));
}

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('say what a message means, or list them all')
    .argument('[code]', 'as in E111')
    .option('--markdown', "print the compiler's messages as a page")
    .action(explain);
}
