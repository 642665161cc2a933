// Every message. The texts are Appendix D's, with its lower-case words standing for arguments.
// W0xx are its warnings, E1xx its semantic errors, E2xx its syntax errors, E3xx its compiler
// error. The 4xx codes are ours. A released code never changes its meaning.

export interface Message {
  readonly code: string;
  readonly text: string;
  /** What to do about it, where the context suggests nothing better. */
  readonly help: string;
}

export interface ExplainedMessage extends Message {
  /** What it means, or why it cannot arise. */
  readonly about: string;
  readonly arises: boolean;
}

function row(code: string, text: string, about: string, help: string): ExplainedMessage {
  return { code, text, about, help, arises: true };
}

/** A message for a limit of the 1984 compiler that this one does not have. */
function lifted(code: string, text: string, reason: string): ExplainedMessage {
  return { code, text, about: reason, help: '', arises: false };
}

// prettier-ignore
export const MESSAGES = {
  unusualBase: row('W001', 'BASE num IS NOT 2, 8 OR 16', 'A number is written in a base that is legal but rare.', 'The constant is valid; check that the base is the one you meant.'),
  caseShifted: lifted('W002', 'CASE STATEMENT CODE IS SHIFTED hex LOCATIONS TO NEXT PAGE', 'A CASE is never moved as a whole. It may span pages, and its jump table is rewritten to reach the far arms.'),
  gotoLeavesProcedure: row('W003', 'GOTO num IN id POSSIBLE PSW ERROR', 'A GOTO leads into or out of a procedure. It is a plain jump, so the frames of the calls stay on the stack.', 'A GOTO between procedures leaves the stack as it is. Set PSW yourself to drop the frames.'),
  handlerCalled: row('W004', 'id INTERRUPT HANDLER REFERENCED', 'An interrupt handler is called like a procedure. Its return restores the carries, FLAG0 and the register bank.', 'A handler returns as from an interrupt. Move the shared work to a procedure and call that.'),
  interruptRedefined: row('W005', 'INTERUPT REDEFINED BY id', 'Two procedures are named for one interrupt. TIMER_INT and COUNT_INT share a vector.', 'One interrupt has two handlers, and only the later one runs. Keep one.'),
  linesAfterEnd: row('W006', 'LINES FOLLOWING END OF PROGRAM IGNORED', 'Something other than a comment follows the period that ends the program.', 'Nothing after the final END and its period is compiled. Remove it, or make it a comment.'),
  inTemporaries: row('W007', 'id LOCATED WITHIN COMPILER TEMPORARIES', 'A variable lies on R0 or R1, which generated code uses to reach memory.', 'Generated code overwrites addresses 0 and 1. Use 2..7 for a register.'),
  inStack: row('W008', 'id LOCATED WITHIN PROGRAM STACK', 'A variable lies in the sixteen bytes where the chip keeps return addresses.', 'Calls and interrupts overwrite addresses 8..23, from the bottom up. Move it to 32 or above.'),
  stringTooLong: lifted('W009', 'MAXIMUM STRING LENGTH num EXCEEDED', 'A string is never truncated. One that is longer than its array gets TOO MANY VALUES SPECIFIED.'),
  originBehind: row('W010', 'ORIGIN OF hex LESS THAN LOCATION hex', 'Option O moves the location counter backwards. That is sound only if the space there is free.', 'Code has already been placed past this address. Raise the origin, unless you mean to fill a gap.'),
  redefined: row('W011', 'id REDEFINED BY PROGRAM', 'A declaration reuses a built-in name. The names of the ASCII control characters, such as CR, SI and SUB, are among them.', 'The built-in meaning is hidden in this block. Choose another name to keep it.'),
  romNotInitialised: row('W012', 'ROM VARIABLE id NOT INITIALIZED', 'A variable in ROM has no VALUE, so it reads whatever else lies at its address.', 'Give it its contents in a VALUE part.'),
  tooFewValues: row('W013', 'TOO FEW VALUES SPECIFIED FOR id', 'A VALUE list is shorter than its array.', 'The remaining elements are undefined. "n OF 0" fills n of them.'),
  unreferencedLabel: row('W014', 'UNREFERENCED LABEL :num', 'A label is declared, and no GOTO, ADDR_PAGE or ADDR_WORD names it.', 'Nothing leads to this label. Remove it, or add the GOTO that is missing.'),
  unreferencedProcedure: row('W015', 'UNREFERENCED PROCEDURE id', 'A procedure is never called. Without -O it still takes ROM.', 'Nothing calls this procedure. Call it, or remove it.'),

  addressRequired: row('E101', 'ADDRESS SPECIFICATION REQUIRED FOR id', 'The compiler allocates no RAM: each variable is declared with its address.', 'Write the address after the name, as in COUNT[2] or BUFFER[0,XRAM].'),
  indexRequired: row('E102', 'ARRAY REFERENCE EXPECTED FOR id', 'The name of an array stands without an index. Arrays cannot be assigned or compared whole.', 'An array is used one element at a time, as in TABLE[I].'),
  exceedsRange: row('E103', 'CONSTANT num EXCEEDS RANGE FOR id', 'A value does not fit in a byte, a variable does not fit its memory, or the code does not fit the ROM.', 'A value lies in 0..255, and variables and code must fit their memory. --chip names a larger chip, and -O makes less code.'),
  controlAssigned: row('E104', 'CONTROL VARIABLE id IS REDEFINED', 'A statement inside a FOR loop assigns, steps or loops over the variable that the loop counts with.', 'The body of a FOR must leave its control variable alone. Use WHILE or REPEAT to step it yourself.'),
  badDigit: row('E105', 'DIGIT ch GREATER THAN BASE num', 'A number holds a digit that its base does not have, as in 2_102 or 8_9.', 'Each digit after the underscore must be below the base before it.'),
  emptyInput: row('E106', 'EMPTY INPUT FILE', 'The source holds nothing but blanks and comments.', 'The shortest program is: PROGRAM P; BEGIN END.'),
  tooManyErrorsInLine: lifted('E107', 'num ERRORS PER LINE EXCEEDED', 'A line may have any number of messages. Only their total is limited.'),
  forwardNotDefined: row('E108', 'FORWARD PROCEDURE id NOT DEFINED', 'A procedure is announced with FORWARD, and its block never gives it a body.', 'Repeat the header, with a body, later in the same block.'),
  globalRomAddress: row('E109', 'GLOBAL ROM REQUIRES ADDRESS', 'A ROM variable of the main program lies in page 3, at an offset that its declaration must give.', 'Give its offset in page 3, as in TABLE[0,ROM], or declare it in a procedure.'),
  declaredTwice: row('E110', 'IDENTIFIER id DECLARED TWICE', 'One block declares a name twice. Names that agree in their first ten characters are the same name.', 'Rename or remove one of the two.'),
  notDeclared: row('E111', 'IDENTIFIER id NOT DECLARED', 'No declaration of this name is visible here. It is reported once for each procedure that uses it.', 'Declare it ahead of its first use, in this block or in one around it.'),
  valueLeavesPage: row('E112', 'ILLEGAL ADDRESS REFERENCE num', 'The VALUE of a ROM array would run past the end of its page, to the offset shown.', 'A ROM variable must end within its page of 256 bytes. Lower its address or shorten it.'),
  illegalBase: row('E113', 'ILLEGAL BASE num SPECIFIED', 'The number before an underscore is a base, and this one is out of range.', 'Bases run from 2 to 36, as in 2_1010 or 16_FF.'),
  illegalCharacter: row('E114', 'ILLEGAL CHARACTER ch', 'The language has no use for this character. Only a comment may hold more than printable ASCII.', 'Pascal/48 has no use for this character outside comments and quotes. Remove it.'),
  illegalMemory: row('E115', 'ILLEGAL MEMORY REFERENCE id', 'A declaration names an unknown memory, or a variable outside ROM lacks its address or has a VALUE.', 'The memories are RAM, ROM and XRAM. Only a ROM variable may omit its address or take a VALUE.'),
  illegalString: row('E116', 'ILLEGAL STRING REFERENCE', 'Quotes hold more than one character in a place that takes a single value.', 'Several characters in quotes can only be the VALUE of an array of CHAR.'),
  indexOutOfBounds: row('E117', 'INDEX num OUT OF BOUNDS FOR id', 'A constant index lies outside its array. A variable index is never checked.', 'The index must lie within the declared bounds.'),
  notAnArray: row('E118', 'INVALID ARRAY REFERENCE FOR id', 'A name that is no array has an index. The address in a declaration is not repeated where the variable is used.', 'Only an array takes an index. A bit is read with BIT, as in X BIT 3.'),
  badBitBoolean: row('E119', 'INVALID BIT BOOLEAN REFERENCE', 'A bit number follows an array or a type other than BOOLEAN, or a bit is given a VALUE.', 'Only a single BOOLEAN can name a bit, and it takes no VALUE.'),
  badBit: row('E120', 'INVALID BIT REFERENCE num', 'The number after BIT or in BOOLEAN[ ] is above 7.', 'Bits are numbered 0 to 7. Give the number of the bit, not its mask.'),
  expressionAsArgument: row('E121', 'INVALID EXPRESSION REFERENCE', 'An expression is passed to a predeclared procedure that needs a variable, a word or a constant. Only DELAY takes any value.', 'This procedure takes names or constants, not computed values.'),
  badLiteral: row('E122', 'INVALID LITERAL EXPRESSION', 'An argument of INLINE computes with the address of a label, which is not known until the code is laid out.', 'In INLINE, ADDR_PAGE or ADDR_WORD must be the whole argument.'),
  badControl: row('E123', 'INVALID LOOP CONTROL VARIABLE id', 'FOR counts with something other than a declared, writable INTEGER scalar.', 'A control variable is a single INTEGER in RAM or XRAM.'),
  badScope: row('E124', 'INVALID SCOPE REFERENCE FOR id', 'A block uses a name from outside and then declares that name itself. A name has one meaning in a whole block.', 'The name is declared again later in this block, so the outer one cannot be used here. Rename one of them.'),
  badTranslation: lifted('E125', 'INVALID TRANSLATE OPERATOR FOR OPERATION id', 'The generator refuses tables whose rules leave an operation uncovered, and what a particular chip lacks is E450.'),
  badType: row('E126', 'INVALID TYPE SPECIFICATION id', 'A declaration names a type that the language lacks, or one whose name the program has redefined.', 'The types are INTEGER, BOOLEAN and CHAR.'),
  notAConstant: row('E127', 'id IS NOT A CONSTANT', 'A variable or procedure stands where the value must be known when compiling: an address, a bound, a CASE label, a bit number.', 'Write a number, a character or a name from a CONST part.'),
  takesNoArguments: row('E128', 'id IS NOT A PREDECLARED PROCEDURE', 'A procedure of the program is called with arguments.', 'Your own procedures have no parameters. Pass values in variables.'),
  boundsReversed: row('E129', 'LOW BOUND EXCEEDS HIGH BOUND', 'The first bound of an array is greater than the second.', 'Write the smaller bound first.'),
  labelDeclaredTwice: row('E130', 'MULTIDECLARED LABEL :num', 'A LABEL part holds the same number twice.', 'List each label once.'),
  caseLabelTwice: row('E131', 'MULTIDEFINED CASE LABEL :num', 'Two labels of one CASE have the same value, however they are written.', 'Each value can have only one arm.'),
  labelDefinedTwice: row('E132', 'MULTIDEFINED LABEL :num', 'The same label stands before two statements.', 'A label can mark only one statement. Declare another for this one.'),
  nullString: row('E133', 'NULL STRING INVALID', 'Two quotes hold nothing.', "Put a character between the quotes. The apostrophe itself is ''''."),
  pageBoundary: row('E134', 'PAGE BOUNDARY ERROR ENCOUNTERED AT hex REFERENCED AT hex', 'Conditional jumps and table reads reach only their own page of 256 bytes, and option B- forbids rewriting them.', 'This instruction cannot reach another page. Use option B+, or move the code with option O.'),
  parseTerminated: row('E135', 'PARSE TERMINATED', 'The compiler gave up here: there were too many errors, or it found no place to go on after one.', 'Nothing past this place is reported. Mend the errors above, and compile again.'),
  readOnly: row('E136', 'READ ONLY VARIABLE id', 'A statement changes something that the chip can only read.', 'ROM variables, the input pins and TIMER_FLAG can only be read.'),
  redefinedRom: row('E137', 'REDEFINED ROM AT LOCATION hex', 'An origin or the address of a ROM variable puts two things in one byte of ROM.', 'Two things lie at this address. Change an origin or the address of a ROM variable.'),
  wrongKindOfName: row('E138', 'REFERENCE MUST BE id', 'The name is declared, but is not the kind of thing that this place needs.', 'This place takes another kind of name.'),
  runawayComment: row('E139', 'RUNAWAY NESTED COMMENT', 'A comment is still open when the next one opens or the file ends. Comments do not nest.', 'This comment is not closed before the next one opens or the file ends. End it with *).'),
  tooComplicated: row('E140', 'STATEMENT TOO COMPLICATED', 'The statement needs more room for values on the way than A, R0 and R1 give, or it passes a limit of nesting or length.', 'Compute a part of it into a variable first.'),
  tooManyValues: row('E141', 'TOO MANY VALUES SPECIFIED FOR id', 'A VALUE list is longer than its variable. Each character of a string counts.', 'Give one value for each element.'),
  typeExpected: row('E142', 'id TYPE IS EXPECTED', 'This place takes only the type named. Nothing is converted by itself.', 'ORD makes an INTEGER, CHR a CHAR, and a comparison or BIT a BOOLEAN.'),
  typeUnexpected: row('E143', 'id TYPE IS UNEXPECTED', 'AND, OR, XOR and NOT take INTEGERs or BOOLEANs, never a mixture or a CHAR. Most often a precedence was assumed that the language lacks.', 'Both sides must be INTEGER, or both BOOLEAN. Operators apply strictly from left to right.'),
  cannotPatch: lifted('E144', 'UNABLE TO PATCH LABEL num ADDRESS', 'Addresses are filled in after layout, so ADDR_PAGE and ADDR_WORD take a later label in any expression.'),
  undeclaredLabel: row('E145', 'UNDECLARED LABEL :num', 'A label is used that no visible LABEL part lists.', 'List it in the LABEL part of this block or of one around it.'),
  undefinedLabel: row('E146', 'UNDEFINED LABEL :num', 'A label is declared and referred to, but marks no statement.', 'Put the label and a colon before a statement.'),
  unexpectedIdentifier: row('E147', 'UNEXPECTED IDENTIFIER id', 'A name without a value, such as that of a procedure or a type, stands in an expression.', 'This name has no value. An expression is made of constants and variables.'),

  endDuringRecovery: row('E201', '<EOF> ENCOUNTERED DURING RECOVERY', 'The text ends before the program does, and no single symbol completes it.', 'The text ends too soon. Each BEGIN and CASE needs an END, and the last END a period.'),
  expectedSymbol: row('E202', 'EXPECTED SYMBOL : sym', 'A syntax error that inserting this symbol mends. <IDENT> stands for a name and <CONST> for a constant.', 'Insert the symbol here.'),
  recoveryLimit: row('E203', 'RECOVER FAILURE LIMIT EXCEEDED', 'Three syntax errors could not be mended with one symbol, and this is a fourth.', 'The rest of the source was not checked. Mend the errors above.'),
  recoveryAttempted: row('E204', 'RECOVERY ATTEMPTED AT SYMBOL : sym', 'The symbol at which a syntax error was detected. It is a note of the error that names the repair, and an error of its own only if there is none.', 'The grammar does not allow this symbol here.'),
  recoveryFailed: row('E205', 'RECOVERY FAILED, CONTINUE SCAN AT : sym', 'No change of one symbol mends this syntax error, so text was skipped up to the symbol named.', 'No single change mends this, so the marked text was skipped.'),
  substitutedSymbol: row('E206', 'SUBSTITUTED SYMBOL : sym', 'A syntax error that is mended by putting this symbol in place of the marked one.', 'Write the symbol named in place of this one.'),
  unexpectedSymbol: row('E207', 'UNEXPECTED SYMBOL : sym', 'A syntax error that leaving out the marked text mends, or a construct of another language.', 'Remove this symbol.'),

  compilerError: row('E301', 'NUMBER num id num', 'A fault of the compiler, whatever the source. The command prints it as COMPILER ERROR, with a description in place of the numbers, and exits with status 70.', 'This is a fault of pas48. Please report it, with the source and the command.'),

  columnsCut: row('W401', 'TEXT AFTER COLUMN num IGNORED', 'A line goes on past the last column that is read, with something other than a card sequence number.', 'Break the line, or lift the limit with (*$C120*) or --columns all.'),
  unknownOption: row('W402', 'UNKNOWN OR OUT OF RANGE OPTION sym', 'An option comment or --options holds something that is no option, or a value that its option does not take.', 'It is ignored. The options are A B C D H I L M O P R T W X, joined by commas without blanks.'),
  stackOverflow: row('W403', 'CALLS CAN NEED num STACK FRAMES OF num', 'The longest chain of calls, with an interrupt handler on top where one is enabled, is deeper than the stack. The stack wraps round and loses its oldest return address.', 'Shorten the chain by writing a procedure out in its caller, or DISABLE the interrupt around the deepest calls.'),
  recursion: row('W404', 'RECURSION THROUGH id CAN OVERFLOW THE STACK', 'A procedure can call itself. That is allowed, but the compiler cannot bound the depth.', 'The stack holds eight frames, handlers included. Make sure that the depth stays within that, or use a loop.'),
  handlerChanges: row('W405', 'id CHANGES id WHILE THE INTERRUPTED CODE NEEDS IT', 'A return from an interrupt restores only the flags and the bank. This handler leaves A, R0 and R1, or the byte of a variable changed under code that is using it.', 'Save and restore it in the handler, or give the handler places of its own.'),
  undefinedCarry: row('W406', 'id IS UNDEFINED HERE', 'CARRY, ++, --, ROTLC, ROTRC or DEC_ADJ reads a carry that, on some path, was spoiled by < <= > >=, a variable index, DELAY, FOR or CASE. DEC_ADJ also needs the auxiliary carry of an addition.', 'Set it just before this, with CARRY := or an addition.'),
  undefinedAccumulator: row('W407', 'ACCUMULATOR IS UNDEFINED HERE', 'ACCUMULATOR has a value only as the first operand of a statement, after ACCUMULATOR :=, INLINE, an EXTERNAL procedure or the start of a handler. Most statements overwrite it.', 'Read ACCUMULATOR before any other statement uses it, or keep the value in a variable.'),
  changingBound: row('W408', 'FINAL VALUE id CAN CHANGE DURING THE LOOP', 'There is no memory to keep the final value of a FOR in, so it is read again for each pass.', 'Copy the final value into a variable that the loop leaves alone.'),
  changingControl: row('W409', 'CONTROL VARIABLE id CAN CHANGE DURING THE LOOP', 'The byte that a FOR counts in is changed by a procedure that the loop calls, or through another variable at its address.', 'Give the control variable an address that nothing in the loop uses.'),
  gotoIntoLoop: row('W410', 'GOTO num ENTERS A FOR LOOP', 'A GOTO from outside leads into the body of a FOR, whose count is then undefined.', 'Jump to the FOR itself, or write the loop with REPEAT.'),
  twoBanks: row('W411', 'id IS USED IN BOTH REGISTER BANKS', 'A scalar at 2..7 is a register of whichever bank is selected, so under two banks it is two different bytes.', 'To share it between the banks, move it to address 32 or above.'),
  inSecondTemporaries: row('W412', 'id LIES ON R0 OR R1 OF BANK 1', 'Addresses 24 and 25 are R0 and R1 while bank 1 is selected, and the program has code that uses them then.', 'Generated code overwrites addresses 24 and 25 under bank 1. Move the variable.'),
  readsPins: row('W413', 'id IS READ FROM ITS PINS, NOT ITS LATCH', 'Only P := P AND k and P := P OR k act on the output latch. With NOT k the pins are read and written back, so an input that is low just then is driven low from there on.', 'Write the complement as one constant.'),
  tooManyWarnings: row('W414', 'num MORE WARNINGS NOT SHOWN', 'The number of warnings that one source gets is limited.', 'Mend the warnings above, or turn them off with option W-.'),
  strayJump: row('W415', 'INLINE JUMP GOES TO hex, NOT TO ITS LABEL AT hex', 'A jump or call that INLINE spells with ADDR_WORD takes its page from its own place or from its opcode, and the label lies in another.', 'Layout does not mend machine code. Use GOTO, put the right page in the opcode, or bring the label into the page with option O.'),

  optimiserGaveUp: row('W416', 'CODE IS NOT OPTIMISED: sym', 'Option -O could not make code that keeps all its promises, so the image holds the plain code, which is right.', 'The program is correct as built, only larger. Please report the source, and try --skip-pass meanwhile.'),

  initialisedTwice: row('E401', 'VALUE OF id SPECIFIED TWICE', 'Two VALUE lines name the same variable.', 'A ROM variable takes one VALUE. Join the two lists, or remove one.'),
  argumentRequired: row('E402', 'ARGUMENT REQUIRED FOR id', 'A predeclared procedure is called without saying what it is to act on.', 'A predeclared procedure takes one or more arguments in parentheses.'),
  notText: row('E403', 'INPUT IS NOT TEXT', 'The file is full of control characters, as an object file or a document of a word processor is.', 'Give a Pascal/48 source, saved as plain text in ASCII, UTF-8, UTF-16 or Latin-1.'),
  tooLarge: row('E404', 'SOURCE EXCEEDS num id', 'The source passes a limit of size that lies far above any program that fits the chip.', 'No program of this size fits the chip. Check that this is the file you meant.'),
  chipLacks: row('E450', 'id IS NOT AVAILABLE ON THE id', 'The program uses a port, pin, flag or command that the chosen chip does not have.', 'This chip has no instruction for it. "pas48 isa chips" lists the chips, and --chip chooses one.'),
  handlerOutOfBank: row('E451', 'INTERRUPT CODE AT hex LIES BEYOND hex', 'While it serves an interrupt, the chip can run code only from its first 2 KB of ROM.', 'A handler, and all that it calls or jumps to, must lie in the first memory bank. Shorten it, or change an origin.'),
} satisfies Record<string, ExplainedMessage>;

export type MessageName = keyof typeof MESSAGES;
