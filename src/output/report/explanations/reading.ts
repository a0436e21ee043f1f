/** The command line, files, syntax, names and types. */
import { type Explanations, NAT, PLUS } from './explained.js';

export const READING: Explanations = {
  'usage/invalid': {
    summary: 'The command line is wrong',
    cause: 'A command, an option or a value is unknown or missing, or two options do not go together.',
    command: ['verify', '--timeout', 'soon'],
    fix: '`totalf --help` lists the commands, and `totalf COMMAND --help` their options.',
  },
  'output/unwritable': {
    summary: 'A file cannot be written',
    cause:
      'The file system refused the file, it is read-only, or writing it would destroy an input. A file that was there before is left as it was.',
    example: NAT,
    command: ['verify', 'example.elf', '--html', 'no-such-folder/report.html'],
    fix: 'Create the folder, or name another file that you may write to.',
  },
  'input/unreadable': {
    summary: 'A file is missing or cannot be read',
    cause: `A path on the command line, in a .cfg file or in totalf.json leads to no readable file. Nothing is
      checked. A path in a .cfg file is relative to that file.`,
    files: { 'sources.cfg': 'Nat.thm\n', 'nat.elf': NAT },
    command: ['verify', 'sources.cfg'],
    fix: 'Correct the path. Capital letters matter on most systems other than Windows and macOS.',
  },
  'input/not-text': {
    summary: 'A file is not text',
    cause: `The file is binary or damaged. The extension .elf is also used for compiled programs. Text may be
      UTF-8, UTF-16, UTF-32 or Latin-1.`,
    example: '%PDF-1.7\n',
    fix: 'Name the Twelf source instead, or save the file as plain text.',
  },
  'input/bad-project': {
    summary: 'totalf.json or its pins are not valid',
    cause: 'The file is not JSON, has a key that is unknown or missing, or is for a newer version of totalf.',
    files: { 'totalf.json': '{ "version": 1, "developments": [{ "name": "nat", "paths": "nat.elf" }] }\n' },
    command: ['verify'],
    fix: 'Correct the value that is underlined. `totalf pin` writes the pins afresh.',
  },

  'syntax/illegal-character': {
    summary: 'A control character stands outside a comment',
    cause: 'It is usually invisible, and came with text pasted from a terminal.',
    example: 'nat : \x1b type.\n',
    fix: 'Delete it.',
  },
  'syntax/unclosed-comment': {
    summary: 'A %{ comment is not closed',
    cause: 'Comments nest, so each `%{` needs its own `}%`. `%.` ends the file, even inside such a comment.',
    example: '%{ Numbers %{ unary }%\nnat : type.\n',
    fix: 'Add the missing `}%`, or put a space between `%` and `.`.',
  },
  'syntax/unclosed-string': {
    summary: 'A string is not closed',
    cause: 'A `"` starts a string, which must end on the same line. It cannot be part of a name.',
    example: `${NAT}two" : nat.\n`,
    fix: "Close the string. For a doubly primed name, write `''`.",
  },
  'syntax/unknown-keyword': {
    summary: 'A % is followed by no known declaration',
    cause: 'A word joined to `%` is the keyword of a declaration. A comment starts with `% `, `%%` or `%{`.',
    example: '%Unary numbers\nnat : type.\n',
    fix: 'Correct the keyword, or put a space after `%`.',
  },
  'syntax/unexpected-token': {
    summary: 'The text does not fit the grammar',
    cause: `Most often a full stop or a parenthesis is missing. Only spaces and the characters : . ( ) [ ] { } % "
      end a name, so \`a->b\` is one name.`,
    example: 'nat : type.\ns : (nat -> nat.\n',
    fix: 'Look at the place, and at the end of the declaration before it.',
  },
  'syntax/ambiguous-operators': {
    summary: 'Two operators can be grouped either way',
    cause: 'Operators of one precedence can be chained only if both associate to the same side. `->` and `<-` do not.',
    example: 'a : type.\nf : a <- a -> a.\n',
    fix: 'Add parentheses.',
  },
  'syntax/cut-off': {
    summary: 'A %. in a comment ends the file',
    cause: 'As in Twelf, `%.` ends the file even inside a line comment. What follows is not checked.',
    example: '% This is proved 100%.\nnat : type.\n',
    fix: 'Put a space between `%` and `.`. To end the file on purpose, write `%.` on a line of its own.',
  },

  'name/undeclared': {
    summary: 'A name is not declared',
    cause: `A name must be declared before it is used. Only a name that starts with A–Z or _ can be a free
      variable, and only in a declaration that may have free variables.`,
    example: `${PLUS}plus/z : plus z n n.\n`,
    fix: 'Correct the spelling, capitalise the variable, or load the file that declares the name first.',
  },
  'name/wrong-sort': {
    summary: 'A name is of the wrong sort for its place',
    cause: 'Objects, type families and blocks share one name space. A later declaration shadows an earlier one.',
    example: `${PLUS}%worlds (nat) (plus _ _ _).\n`,
    fix: 'Name a block in the worlds of `%worlds`, and a type family in a call pattern or a mode.',
  },
  'name/bad-fixity': {
    summary: 'A constant has too few arguments to be an operator',
    cause: 'An infix operator needs two explicit arguments, and a prefix or postfix operator one.',
    example: `${NAT}%infix left 10 s.\n`,
    fix: 'Choose another fixity, or give the constant the type that you meant.',
  },
  'name/bad-call-pattern': {
    summary: 'A call pattern does not fit its family',
    cause: 'A call pattern has one variable or `_` for each explicit argument, and names no variable twice.',
    example: `${PLUS}%worlds () (plus _ _).\n`,
    fix: "Count the arguments in the family's declaration. Implicit arguments are left out.",
  },
  'type/mismatch': {
    summary: 'A term has the wrong type',
    cause: `The type that a term has does not unify with the type that its place needs. A free variable takes its
      type from all its uses, so the mistake may lie in another use.`,
    example: `${PLUS}plus/z : plus z s N.\n`,
    fix: 'Compare the two types. Check the parentheses. To find a mistake elsewhere, state types with `(M : A)`.',
  },
  'type/wrong-level': {
    summary: 'An object, a type and a kind are confused',
    cause: 'Objects have types, and types have kinds. LF has no polymorphism: a variable cannot range over types.',
    example: 'list : type -> type.\n',
    fix: 'Index the family by objects that stand for types, or declare one family for each type.',
  },
  'type/ambiguous': {
    summary: 'A type cannot be inferred',
    cause: 'Nothing in the declaration says what the type of a variable or a hole is.',
    example: `${NAT}c : {x} nat.\n`,
    fix: 'Write the type: `{x:nat}`, or `(X : nat)`.',
  },
  'type/unresolved-constraints': {
    summary: 'Reconstruction is left with an equation that it cannot solve',
    cause: `An unknown function is applied to something other than distinct bound variables. Such an equation may
      have several solutions, and none is guessed.`,
    example: `${NAT}
even : nat -> type.
even/z : even z.
at : {N:nat} even (F N) -> type.
c : at z even/z.
`,
    fix: 'Make the function an explicit argument, or state a type that determines it with `(M : A)`.',
  },
  'type/not-strict': {
    summary: 'A definition is not strict',
    cause: 'A definition must use each of its arguments in a position that determines it.',
    example: `${NAT}first : nat -> nat -> nat = [x] [y] s x.\n`,
    fix: 'Declare it with `%abbrev`, which is expanded wherever it is used.',
  },
};
