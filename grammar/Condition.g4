// The value of condition, box_success and box_failure.
grammar Condition;

options { caseInsensitive = true; }

whole : expression EOF ;

// AND does not outrank OR: operands join left to right.
expression : operand (connectives+=(AND | OR) operand)* ;

operand
    : OPEN expression CLOSE                                                   # Group
    | test=(SUCCESS | FAILURE | TERMINATED | DONE | NOTRUNNING) OPEN job CLOSE # StatusOperand
    | EXITCODE OPEN job CLOSE comparison literal                              # ExitCodeOperand
    | VALUE OPEN word CLOSE comparison literal                                # GlobalOperand
    ;

job : name=word (CARET instance=word)? (COMMA lookBack=word)? ;

comparison : EQUAL | NOT_EQUAL | LESS | LESS_OR_EQUAL | GREATER | GREATER_OR_EQUAL ;

literal : STRING | word ;

// No keyword is reserved: a job may be called `s` or `done`.
word : WORD | SUCCESS | FAILURE | TERMINATED | DONE | NOTRUNNING | EXITCODE | VALUE | AND | OR ;

SUCCESS    : 's' | 'success' ;
FAILURE    : 'f' | 'failure' ;
TERMINATED : 't' | 'terminated' ;
DONE       : 'd' | 'done' ;
NOTRUNNING : 'n' | 'notrunning' ;
EXITCODE   : 'e' | 'exitcode' ;
VALUE      : 'v' | 'value' ;
AND        : 'and' | '&' | '&&' ;
OR         : 'or' | '|' | '||' ;

EQUAL            : '=' | '==' ;
NOT_EQUAL        : '!=' | '<>' ;
LESS             : '<' ;
LESS_OR_EQUAL    : '<=' ;
GREATER          : '>' ;
GREATER_OR_EQUAL : '>=' ;

OPEN  : '(' ;
CLOSE : ')' ;
CARET : '^' ;
COMMA : ',' ;

STRING : '"' ~'"'* '"' | '\u201C' ~[\u201C\u201D]* '\u201D' ;
WORD   : ~[ \t\n()^,&|=!<>"\u201C]+ ;
SPACE  : [ \t\n]+ -> skip ;
OTHER  : . ;
