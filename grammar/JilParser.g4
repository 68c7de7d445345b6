// A file is `preamble statement* EXIT? EOF`. The reader calls these rules one at a time, so that only one statement's
// tokens are in memory. Every sequence of tokens parses: the reader, which knows the attributes, words the errors.
parser grammar JilParser;

options { tokenVocab = JilLexer; }

// Whatever stands above the first subcommand, such as a shell prompt.
preamble : above=value pairs+=pair* ;

statement : subcommand=SUBCOMMAND name=value pairs+=pair* ;

pair : key=KEY content=value ;

// Only a list or a condition may go on over lines; after any other value a continuation is stray text.
value : parts+=(WORD | QUOTED | OPEN_QUOTE | OPEN_COMMENT)* lines+=continuation* ;

continuation : parts+=CONTINUATION parts+=(WORD | QUOTED | OPEN_QUOTE | OPEN_COMMENT)* ;
