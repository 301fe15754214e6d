//! What a benchmark reads on standard input. It is made anew each time, from a fixed seed.

use std::io::{self, BufWriter, Write};

use fastrand::Rng;
use tempfile::NamedTempFile;

const TEXT_BYTES: usize = 100_000_000;
const VOCABULARY: f64 = 100_000.0;

/// A file that is empty, unless the benchmark reads text.
pub fn file(benchmark: &str) -> io::Result<NamedTempFile> {
    let mut file = NamedTempFile::new()?;
    if benchmark == "words" {
        write_text(BufWriter::new(&mut file), TEXT_BYTES)?;
    }
    Ok(file)
}

/// Whole lines, until there are `size` bytes. As in prose, the frequency of a word is inverse to
/// its rank, and rare words are longer.
fn write_text(mut output: impl Write, size: usize) -> io::Result<()> {
    let mut random = Rng::with_seed(1);
    let mut written = 0;
    while written < size {
        let words = (0..random.usize(4..20)).map(|_| word(VOCABULARY.powf(random.f64()) as u64));
        let line = words.collect::<Vec<_>>().join(" ") + "\n";
        output.write_all(line.as_bytes())?;
        written += line.len();
    }
    output.flush()
}

fn word(rank: u64) -> String {
    let mut random = Rng::with_seed(rank);
    let length = 2 + rank.ilog10() + random.u32(..3);
    (0..length).map(|_| random.lowercase()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_is_the_same_each_time_and_ends_with_a_line() {
        let [first, second] = [(); 2].map(|()| {
            let mut text = Vec::new();
            write_text(&mut text, 10_000).unwrap();
            text
        });
        assert_eq!(first, second);
        assert!((10_000..10_200).contains(&first.len()) && first.ends_with(b"\n"));
    }
}
