//! The words of other languages, and of other checkers for the book, with what lsubc has instead.
//!
//! A program may define any of these names. The tables are consulted only for an undefined name.

use lsubc_base::Symbol;

/// Each row has some words, with spaces between them, and what to write instead.
type Table = &'static [(&'static str, &'static str)];

/// Words that are grammar elsewhere. Here they parse as variables, so `a and b` applies `a` to two
/// arguments.
const KEYWORDS: Table = &[
    ("and andalso", "`&&` joins two conditions"),
    ("or orelse", "`||` joins two conditions"),
    ("mod rem", "`%` gives the remainder"),
    ("is instanceof isinstance", "`==` compares, and `if t in T then x -> u else v` tests a type"),
    ("return", "a function's result is the value of its body, with no `return`"),
    ("begin end", "parentheses group a sequence, as in `(print \"a\"; 1)`"),
    ("for while do done", "there are no loops: write a function that calls itself, with `letrec`"),
    ("fun fn function", "a function is written `lambda x:Nat. x + 1`"),
    ("match switch", "`case v of <some=x> ==> x | <none=_> ==> 0` takes a variant apart"),
    ("where", "a local definition comes before its use: `let x = … in …`"),
    ("type class struct", "a type is named without a keyword: `Point = {x:Nat, y:Nat};`"),
    ("enum", "a type with several cases is a variant: `Light = <red:Unit, green:Unit>;`"),
    ("open include use require", "`import \"shapes.lam\";` includes a file"),
];

const VALUES: Table = &[
    ("True False TRUE FALSE", "the values of Bool are `true` and `false`, in lower case"),
    ("None Nothing null NULL", "an optional value is a variant: `<none=unit>` or `<some=1>`"),
    ("Some Just", "an optional value is a variant: `<some=1>` or `<none=unit>`"),
    ("inl inr Left Right", "a sum is a variant: `<inl=t>` is an `<inl:S, inr:T>`"),
    ("Nil Cons", "the empty list is `[]`, and `x :: rest` puts an item before a list"),
    ("Unit", "the value of type Unit is `unit`, or `()`"),
    ("Ref new", "`ref t` makes a cell, and `{x=1, y=2}` a record"),
    ("fst snd", "the parts of a pair are `p.1` and `p.2`"),
    (
        "raise throw failwith abort panic undefined",
        "`error` fails, and `try t with u` catches that",
    ),
    ("timesdouble timesreal", "write `timesfloat`, or `*`"),
    ("plusfloat plusdouble plus", "`+` adds numbers of any type"),
    ("minusfloat minusdouble minus", "`-` subtracts numbers of any type"),
    ("times mult", "`*` multiplies numbers of any type"),
    ("divfloat divdouble quot", "`/` gives a Float, and `div a b` divides integers"),
    ("hd car", "`head l` is the first item of a list"),
    ("tl cdr", "`tail l` is a list without its first item"),
    ("len", "`length` measures an array, and `stringLength` a string"),
    ("print_string putStr printf", "`print` writes a string"),
    ("print_endline print_newline putStrLn puts", "`println` writes a string and ends the line"),
    (
        "print_int print_float",
        "a term that is a command prints its value; or `print (intToString n)`",
    ),
    ("string_of_int string_of_float show str toString", "use `intToString` or `floatToString`"),
    ("int_of_string float_of_string", "use `parseInt` or `parseFloat`"),
    ("float_of_int fromIntegral float", "an integer is already a Float: write `n as Float`"),
    ("int_of_float int", "`floor` turns a Float into an Int, and `parseInt` reads one"),
    ("read_line getLine input", "`readLine unit` reads a line"),
    ("ignore", "`let _ = t in u` drops the value of `t`"),
    ("foldl foldr fold_left fold_right", "`import \"std/list\";` gives `foldLeft` and `foldRight`"),
    ("quit help", "in the REPL, `:quit` leaves and `:help` lists the directives"),
];

fn lookup(table: Table, name: Symbol) -> Option<&'static str> {
    let row = table.iter().find(|(words, _)| words.split(' ').any(|word| word == name.as_str()));
    row.map(|&(_, advice)| advice)
}

pub(crate) fn is_foreign_keyword(name: Symbol) -> bool {
    lookup(KEYWORDS, name).is_some()
}

/// What to write for a name in a term.
pub(crate) fn term_advice(name: Symbol) -> Option<&'static str> {
    lookup(KEYWORDS, name).or_else(|| lookup(VALUES, name))
}
