// Counts the words of the 100 MB of text that the harness gives it on standard input.

import { stdin } from "node:process";
import { createInterface } from "node:readline";

class Entry {
  count = 1;

  /** @param {string} word */
  constructor(word) {
    this.word = word;
  }
}

/** @type {Map<string, Entry>} */
const entries = new Map();

/** @type {(word: string) => void} */
function tally(word) {
  const entry = entries.get(word);
  if (entry) entry.count++;
  else entries.set(word, new Entry(word));
}

/** @type {(line: string) => void} */
function tallyLine(line) {
  for (const word of line.split(" ")) {
    if (word !== "") tally(word);
  }
}

/** @type {(a: Entry, b: Entry) => number} */
function byRank(a, b) {
  return b.count - a.count || (a.word < b.word ? -1 : 1);
}

/** @type {() => void} */
function report() {
  const ranking = [...entries.values()].sort(byRank).slice(0, 10);
  for (const { count, word } of ranking) console.log(`${count}\t${word}`);
  console.log(`${entries.size} different words`);
}

createInterface({ input: stdin }).on("line", tallyLine).on("close", report);
