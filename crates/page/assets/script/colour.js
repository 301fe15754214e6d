// Syntax colouring, for the source and for each language that it is turned into.

import { element } from "./elements.js";

/**
 * @typedef {"lambda" | "ir" | "clif" | "assembly"} Language
 * @typedef {{kind: string, start: number, end: number}} Token
 */

/** @param {string} list */
const anyWord = (list) => new RegExp(`(?:${list.replaceAll(" ", "|")})(?![\\p{L}\\p{N}_'])`, "u");

const STRING = /"(?:[^"\\]|\\[^])*"?/;
const NUMBER = /0x[\da-f.]+(?:p-?\d+)?|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_'′]*/u;
const LAMBDA_KEYWORDS = anyWord(
  "lambda letrec let in if then else case of as ref fix try with import inert where unwrap",
);

/**
 * One expression with a group for each kind of token. The first that matches wins.
 * @param {Record<string, RegExp>} kinds
 */
function grammar(kinds) {
  const groups = Object.values(kinds).map((pattern) => `(${pattern.source})`);
  return { kinds: Object.keys(kinds), pattern: new RegExp(`${groups.join("|")}|\\s+|[^]`, "muy") };
}

const GRAMMARS = {
  lambda: grammar({
    comment: /\/\/.*|\/\*/,
    string: STRING,
    coercion: /⟦[^⟧\n]*⟧/,
    keyword: new RegExp(`λ|${LAMBDA_KEYWORDS.source}|(?:base|coerce)(?= +\\p{Lu})`, "u"),
    number: new RegExp(`${NUMBER.source}|${anyWord("true false unit").source}`, "u"),
    type: /\p{Lu}[\p{L}\p{M}\p{N}_']*|[⊤⊥]/u,
    name: NAME,
  }),
  ir: grammar({
    comment: /\/\/.*/,
    string: STRING,
    keyword: anyWord("entry function return case join jump try catch fail tail"),
    type: /%\d+/,
    number: NUMBER,
    name: NAME,
  }),
  clif: grammar({
    comment: /;.*/,
    string: STRING,
    keyword: anyWord("function return return_call call call_indirect brif br_table jump trap"),
    coercion: /block\d+/,
    type: anyWord("[if](?:8|16|32|64)"),
    number: NUMBER,
    name: NAME,
  }),
  assembly: grammar({
    coercion: /^\S+:|(?:block|label)\d+/,
    keyword: /[a-z](?<=^ +.)[\w.]*/,
    type: /%\w+/,
    number: NUMBER,
    name: NAME,
  }),
};

/**
 * Comments nest, which no regular expression can follow.
 * @param {string} text
 * @param {number} start
 */
function commentEnd(text, start) {
  const bracket = /\/\*|\*\//g;
  bracket.lastIndex = start;
  let depth = 0;
  for (let found; (found = bracket.exec(text)); ) {
    depth += found[0] === "/*" ? 1 : -1;
    if (depth === 0) return bracket.lastIndex;
  }
  return text.length;
}

/**
 * Tokens that cover the whole text. Spaces and signs have the empty kind.
 * @param {string} text
 * @param {Language} language
 * @returns {Generator<Token>}
 */
export function* tokens(text, language) {
  const { kinds, pattern } = GRAMMARS[language];
  for (let start = 0, end; start < text.length; start = end) {
    pattern.lastIndex = start;
    const match = /** @type {RegExpExecArray} */ (pattern.exec(text));
    end = match[0] === "/*" ? commentEnd(text, start) : pattern.lastIndex;
    yield { kind: kinds.find((_, index) => match[index + 1]) ?? "", start, end };
  }
}

/**
 * @param {string} text
 * @param {Language} language
 */
export function coloured(text, language = "lambda") {
  const fragment = document.createDocumentFragment();
  for (const { kind, start, end } of tokens(text, language)) {
    const part = text.slice(start, end);
    fragment.append(kind && kind !== "name" ? element(`span.${kind}`, [part]) : part);
  }
  fragment.normalize();
  return fragment;
}
