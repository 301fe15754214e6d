//! Writes a program of any length, and its twin in OCaml, from numbered copies of `parts`.
//!
//! In a copy of a part, each name that ends in `_0` takes the copy's number, and the constant 1234
//! changes, so that no two copies are alike. A chapter calls the `step` of one copy of each part,
//! and every chapter feeds the checksum that the program prints, so all of the code is live.

struct Dialect {
    prelude: &'static str,
    parts: [&'static str; 6],
    /// How a line of comment starts.
    comment: &'static str,
    /// Runs `STEPS` on the checksum.
    chapter: &'static str,
    ending: &'static str,
}

/// The parts, in the language that has this extension.
macro_rules! parts {
    ($extension:literal) => {
        [
            include_str!(concat!("../parts/records.", $extension)),
            include_str!(concat!("../parts/objects.", $extension)),
            include_str!(concat!("../parts/variants.", $extension)),
            include_str!(concat!("../parts/closures.", $extension)),
            include_str!(concat!("../parts/lists.", $extension)),
            include_str!(concat!("../parts/arrays.", $extension)),
        ]
    };
}

const LSUBC: Dialect = Dialect {
    prelude: include_str!("../parts/prelude.lam"),
    parts: parts!("lam"),
    comment: "//",
    chapter: "checksum := repeat 3 (lambda value:Int.\nSTEPS  value) !checksum;\n",
    ending: "println (intToString !checksum);\n",
};

const OCAML: Dialect = Dialect {
    prelude: include_str!("../parts/prelude.ml"),
    parts: parts!("ml"),
    comment: "(*",
    chapter: "let () = checksum := repeat 3 (fun (value : int) ->\nSTEPS  value) !checksum\n",
    ending: "let () = print_endline (string_of_int !checksum)\n",
};

pub struct Twins {
    pub lsubc: String,
    pub ocaml: String,
}

/// The program for lsubc has just over this many lines, none of them blank or a comment.
pub fn twins(lines: usize) -> Twins {
    let chapters = lines.div_ceil(LSUBC.chapter(0).lines().count());
    Twins { lsubc: LSUBC.program(chapters), ocaml: OCAML.program(chapters) }
}

impl Dialect {
    fn program(&self, chapters: usize) -> String {
        let body: String = (0..chapters).map(|index| self.chapter(index)).collect();
        self.code(self.prelude) + &body + self.ending
    }

    fn chapter(&self, index: usize) -> String {
        let (mut definitions, mut steps) = (String::new(), String::new());
        for (number, part) in (index * self.parts.len()..).zip(self.parts) {
            let varied = self.code(part).replace("1234", &(1000 + number).to_string());
            definitions += &varied.replace("_0", &format!("_{number}"));
            steps += &format!("  let value = step_{number} value in\n");
        }
        definitions + &self.chapter.replace("STEPS", &steps)
    }

    fn code(&self, text: &str) -> String {
        let is_code = |line: &&str| !line.is_empty() && !line.starts_with(self.comment);
        text.lines().filter(is_code).flat_map(|line| [line, "\n"]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_has_about_the_lines_asked_for() {
        let Twins { lsubc, ocaml } = twins(10_000);
        assert!((10_000..10_200).contains(&lsubc.lines().count()));
        assert!((9_000..11_000).contains(&ocaml.lines().count()));
    }

    #[test]
    fn every_step_is_defined_once_and_called_once() {
        let Twins { lsubc, ocaml } = twins(500);
        for program in [lsubc, ocaml] {
            let mentions = |number| program.matches(&format!("step_{number} ")).count();
            let steps = program.matches("step_").count() / 2;
            assert!(steps > 6 && (0..steps).all(|number| mentions(number) == 2));
        }
    }
}
