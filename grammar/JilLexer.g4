// What ends a value depends on its attribute: `rm /*` is a command, while `5 /*` opens a comment.
// The predicates that ask the attribute table are in src/Temporal.Jobs.Jil/Syntax/JilLexer.cs.
// None stands at the start of a rule, where it would keep the lexer from caching its decisions.
lexer grammar JilLexer;

options { caseInsensitive = true; }

// The start of a line.
SUBCOMMAND   : Subcommand Blank? ':' -> mode(VALUE) ;
KEY          : Name Blank? ':' -> mode(VALUE) ;
EXIT         : 'exit' ';'? Blank? ('\n' | EOF) ;
SPACE        : (Blank | '\n') -> skip ;
LINE_COMMENT : '#' ~'\n'* -> skip ;
COMMENT      : '/*' CommentBody '*'+ '/' {NoteComment();} -> skip ;
OPEN_COMMENT : '/*' CommentBody '*'* EOF ;
LINE_BLOB    : Blob -> type(QUOTED), mode(VALUE) ;
CONTINUATION : (Quoted | .) -> mode(VALUE) ;

// The rest of a line.
mode VALUE;

END_OF_LINE           : '\n' -> skip, mode(DEFAULT_MODE) ;
INLINE_SUBCOMMAND     : Blank Subcommand ':' {StartsStatement()}? -> type(SUBCOMMAND) ;
INLINE_KEY            : Blank Name ':' {StartsPair()}? -> type(KEY) ;
TRAILING_LINE_COMMENT : Blank '#' {HashOpensComment()}? ~'\n'* -> skip ;
TRAILING_COMMENT      : Blank '/*' {SlashOpensComment()}? CommentBody '*'+ '/' {NoteComment();} -> skip ;
TRAILING_OPEN_COMMENT : Blank '/*' {SlashOpensComment()}? CommentBody '*'* EOF -> type(OPEN_COMMENT) ;
GAP                   : Blank -> skip ;
BLOB                  : Blob -> type(QUOTED) ;
QUOTED                : Quoted ;
OPEN_QUOTE            : '"' ;
WORD                  : ('\\' ["'`] | ~[ \t\f\u00A0\u200B\u202F\uFEFF\n"'`\u201C])+ | ['`\u201C] ;

fragment Subcommand  : ('insert' | 'update' | 'delete' | 'override' | 'rename') '_' Name ;
fragment Name        : [a-z_] [a-z0-9_]* ;
fragment Blank       : [ \t\f\u00A0\u200B\u202F\uFEFF]+ ;
fragment CommentBody : (~'*' | '*'+ ~[*/])* ;

// Nothing is parsed between the tags. One that never closes takes the rest of the file, and the reader reports it.
fragment Blob : '<auto_blobt>' {OpensBlob()}? .*? ('</auto_blobt>' | EOF) ;

fragment Quoted
    : '"' ('\\"' {QuotesNest()}? | ~["\n])* '"'
    | '\'' ~['\n]* '\''
    | '`' ~[`\n]* '`'
    | '\u201C' ~[\u201C\u201D\n]* '\u201D'
    ;
