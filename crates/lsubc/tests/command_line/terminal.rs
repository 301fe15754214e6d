//! The REPL at a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::folder::Folder;

/// A test that has seen nothing for this long has hung.
const PATIENCE: Timespec = Timespec { tv_sec: 60, tv_nsec: 0 };

struct Terminal {
    repl: Child,
    keyboard_and_screen: File,
    unread: Vec<u8>,
}

impl Terminal {
    fn open(folder: &Folder) -> Terminal {
        let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&ours).and_then(|()| unlockpt(&ours)).unwrap();
        let path = ptsname(&ours, Vec::new()).unwrap().into_string().unwrap();
        let theirs = || {
            let stream = File::options().read(true).write(true).open(&path).unwrap();
            // An earlier program can leave a terminal non-blocking, and the REPL must cope.
            rustix::io::ioctl_fionbio(&stream, true).unwrap();
            stream
        };
        let mut command = folder.command("repl");
        command.stdin(theirs()).stdout(theirs()).stderr(theirs());
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("HOME", folder.path(""));
        let repl = command.env("LSUBC_HISTORY", "").spawn().unwrap();
        let mut terminal = Terminal { repl, keyboard_and_screen: ours.into(), unread: Vec::new() };
        terminal.shows("λ> ");
        terminal
    }

    fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Terminal {
        self.keyboard_and_screen.write_all(keys.as_ref()).unwrap();
        self
    }

    /// Waits for the words, and forgets all up to their end.
    #[track_caller]
    fn shows(&mut self, words: &str) -> &mut Terminal {
        loop {
            let mut windows = self.unread.windows(words.len());
            if let Some(start) = windows.position(|window| window == words.as_bytes()) {
                self.unread.drain(..start + words.len());
                return self;
            }
            let screen = PollFd::new(&self.keyboard_and_screen, PollFlags::IN);
            let is_ready = poll(&mut [screen], Some(&PATIENCE)) == Ok(1);
            let mut piece = [0; 1024];
            let length = is_ready.then(|| self.keyboard_and_screen.read(&mut piece).ok()).flatten();
            let seen = String::from_utf8_lossy(&self.unread);
            assert!(length > Some(0), "`{words}` is not in:\n{seen}");
            self.unread.extend(&piece[..length.unwrap_or(0)]);
        }
    }

    fn interrupt(&mut self) -> &mut Terminal {
        let process = self.repl.id().to_string();
        let kill = Command::new("sh").args(["-c", "kill -INT $0", &process]).status();
        assert!(kill.unwrap().success());
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.repl.kill().and_then(|()| self.repl.wait());
    }
}

#[test]
fn lines_that_are_typed_ahead_or_pasted_all_run() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.press("a = 1\rb = 2\ra + b\r").shows("3 : Nat").shows("λ> ");
    terminal.press("\x1b[200~c = 3\rd = 4\rc + d\x1b[201~\r").shows("7 : Nat");
}

#[test]
fn tab_completes_a_name_or_a_file_that_then_loads() {
    let folder = Folder::new();
    folder.write("two words.lam", "answer = 6 * 7");
    let mut terminal = Terminal::open(&folder);
    terminal.press(":load ~/two\t\r").shows("answer : Nat").shows("λ> ");
    terminal.press("ans\t\r").shows("42 : Nat");
}

#[test]
fn a_file_loads_however_its_name_is_quoted() {
    let folder = Folder::new();
    folder.write("a $b.lam", "answer = 6 * 7");
    let mut terminal = Terminal::open(&folder);
    for name in ["'a\t", "'a\t'", "\"a\t", "\"a\t\"", "a\t", "a $b.lam", "'a $b.lam';"] {
        terminal.press(format!(":load {name}\r")).shows("answer : Nat").shows("λ> ");
    }
}

#[test]
fn a_byte_that_is_not_utf8_drops_only_its_entry() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.press("kept = 6\r").shows("kept : Nat").shows("λ> ");
    terminal.press("kept = 1 +\r").shows(" | ");
    terminal.press(b"\xff").shows("not UTF-8").shows("λ> ");
    terminal.press("kept * 7\r").shows("42 : Nat");
}

#[test]
fn an_empty_line_ends_an_entry_unless_it_was_pasted() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.press("let z = 3\r\r").shows("expected `in`").shows("λ> ");
    terminal.press("\x1b[200~let z = 6\r\rin z * 7\x1b[201~\r\r").shows("42 : Nat");
}

#[test]
fn a_case_waits_for_the_arms_that_it_lacks() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.press("v : <a:Nat, b:Nat> = <b=6>\r").shows("v : <").shows("λ> ");
    terminal.press("case v of <a=n> ==> n\r| <b=n> ==> n * 7\r\r").shows("42 : Nat");
    terminal.press("case v of <a=n> ==> n\r\r").shows("does not cover `b`");
}

#[test]
fn an_interrupt_stops_a_term_and_keeps_the_session() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder);
    terminal.press("letrec loop:Nat -> Nat = lambda n:Nat. loop n\r").shows("loop : ").shows("λ> ");
    for endless in ["loop 0", "readLine unit"] {
        terminal.press(format!("(println (intToString (6 * 7)); {endless})\r")).shows("42\r\n");
        terminal.interrupt().shows("interrupted").shows("λ> ");
    }
    terminal.press("loop\r").shows("<fun>");
}
