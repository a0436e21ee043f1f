// The TextMate grammar. It knows tokens as the lexer does; what a name means comes from the server's semantic tokens.
const { raw } = String;

const SPACE = raw`\t-\r \x{a0}\x{2000}-\x{200a}\x{202f}\x{3000}\x{feff}`;
const LETTER = raw`[^${SPACE}:.()\[\]{}%"]`;
const WORD_END = `(?!${LETTER})`;
const RESERVED = `(?:->|<-|=|_|type)${WORD_END}`;
/** One full stop or two join the parts of a qualified name. */
const NAME = raw`(?!${RESERVED})${LETTER}+(?:\.\.?${LETTER}+)*`;
const NEVER = '(?!)';

const scope = (name) => `${name}.twelf`;
const include = (name) => ({ include: `#${name}` });
const token = (name, match) => ({ name: scope(name), match });
/** Words are always consumed whole, so only their end needs a test. */
const words = (name, alternatives) => token(name, `(?:${alternatives})${WORD_END}`);
const captures = (...names) => Object.fromEntries(names.map((name, i) => [i + 1, { name: scope(name) }]));

const KEYWORD = 'keyword.control';
const TERMINATOR = 'punctuation.terminator';
const number = words('constant.numeric', raw`\d+`);
const own = (alternatives) => token('keyword.other', raw`(?:${alternatives})${WORD_END}(?!\.\.?${LETTER})`);

/** From one of `keywords` to its full stop. If it `declares`, the name behind the keyword gets that scope. */
function directive(keywords, { declares, patterns = [], end = raw`(\.)` } = {}) {
  const declared = declares ? raw`(?:\s+(%implicit)${WORD_END})?(?:\s+(${NAME}))?` : '';
  return {
    begin: `(%(?:${keywords}))${WORD_END}${declared}`,
    beginCaptures: declares ? captures(KEYWORD, KEYWORD, declares) : captures(KEYWORD),
    end,
    endCaptures: captures(TERMINATOR),
    patterns: [...patterns, include('term')],
  };
}

export const grammar = {
  name: 'Twelf',
  scopeName: 'source.twelf',
  patterns: [
    include('comment'),
    // A declaration follows each of these.
    words(KEYWORD, '%(?:abbrev|clause|define|solve|trustme)'),
    // What stands between a module's braces is read as declarations of the top level.
    directive('sig|struct|view', { declares: 'entity.name.namespace', end: raw`(\.)|\{` }),
    directive('theorem', {
      declares: 'entity.name.function',
      patterns: [own(raw`forallG|forall\*?|exists\*?|some|pi`), token('keyword.other', raw`true(?=\s*(?:\.|$))`)],
    }),
    directive('block', { declares: 'entity.name.namespace', patterns: [own('some|block')] }),
    directive('mode|unique|covers', {
      patterns: [
        {
          match: raw`(-1|[-+*])(?:([A-Z_]${LETTER}*)|(?=\s*\{))`,
          captures: captures('storage.modifier', 'variable.other'),
        },
      ],
    }),
    directive('infix|prefix|postfix', { patterns: [own('left|right|none'), number] }),
    directive('query|querytabled|prove|establish', { patterns: [number] }),
    directive(`${LETTER}+`),
    {
      begin: raw`(${NAME})(?:\s+(<<${WORD_END}|<:)|\s*(::))`,
      beginCaptures: captures('entity.name.function', 'keyword.operator', 'keyword.operator'),
      end: raw`\.`,
      endCaptures: { 0: { name: scope(TERMINATOR) } },
      patterns: [include('sort')],
    },
    {
      begin: `${NAME}|_${WORD_END}`,
      beginCaptures: { 0: { name: scope('entity.name.function') } },
      end: raw`\.`,
      endCaptures: { 0: { name: scope(TERMINATOR) } },
      patterns: [include('term')],
    },
    include('term'),
  ],
  repository: {
    comment: {
      patterns: [
        // `%.` ends the file, even within a comment.
        { name: scope('comment.block.rest'), begin: raw`%(?:(?=[${SPACE}%]).*?%)?\.`, end: NEVER },
        token('comment.line.percentage', `%(?:[${SPACE}%].*|$)`),
        include('delimited'),
      ],
    },
    delimited: {
      name: scope('comment.block'),
      begin: raw`%\{`,
      end: raw`\}%`,
      patterns: [include('delimited'), { begin: raw`%\.`, end: NEVER }],
    },
    // Within brackets, `^`, `#` and `sort` may be the constants of an argument. The server knows.
    sort: { patterns: [words('keyword.operator', raw`\^`), words('storage.type', '#|sort'), include('term')] },
    term: {
      patterns: [
        include('comment'),
        token(KEYWORD, `%${LETTER}+`),
        token('string.quoted.double', '"[^"]*"'),
        // `cotype` may also be declared as a name. The server knows.
        words('storage.type', 'type|cotype'),
        words('keyword.operator', '->|<-|='),
        token('keyword.operator', '::?'),
        words('variable.language', '_'),
        { match: raw`[{\[]\s*(${NAME})(?=\s*[:}\]])(?!\s*:=)`, captures: captures('variable.parameter') },
        token('variable.other', raw`[A-Z_]${LETTER}*${WORD_END}(?!\.\.?${LETTER})`),
        { match: NAME },
      ],
    },
  },
};
