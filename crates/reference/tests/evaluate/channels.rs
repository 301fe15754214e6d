//! Channels, and the order in which threads run.

use lsubc_fixture::session::prints;

const DEADLOCK: &str = "deadlock: every thread is waiting to receive";

#[test]
fn a_channel_is_one_queue_through_all_its_views() {
    prints(
        "c = chan[Int] unit; send (c as Output Nat) 7; send c (-8);
         {recv (c as Input Float), recv c}; c as Input Top; (c as Top) as! Chan Nat",
        &[
            "{7.0, -8} : {Float, Int}",
            "<chan> : Input Top",
            "at (c as Top) as! Chan Nat: the cast to Chan Nat failed: the value is <chan : Chan Int>",
        ],
    );
}

#[test]
fn a_message_belongs_to_the_receiver_that_has_waited_longest() {
    prints(
        r#"jobs = chan[String] unit; turn = chan[Unit] unit;
           worker = lambda name:String. spawn (lambda _:Unit. println (name ++ recv jobs));
           yield = lambda _:Unit. (spawn (lambda _:Unit. send turn unit); recv turn);
           worker "ann "; worker "bob "; yield unit;
           send jobs "digs"; send jobs "sows"; send jobs "reaps";
           println ("main " ++ recv jobs); yield unit; worker "never""#,
        &["main reaps", "ann digs", "bob sows"],
    );
}

#[test]
fn a_failure_in_a_thread_passes_the_handlers_of_the_others() {
    prints(
        "c = chan[Nat] unit;
         try (spawn (lambda _:Unit. div 1 0); recv c) with 0;
         spawn (lambda _:Unit. send c (try head [] with 4)); recv c",
        &["at div 1 0: integer division by zero: the dividend is 1", "4 : Nat"],
    );
}

#[test]
fn a_deadlock_is_reported_where_the_main_thread_waits() {
    prints(
        "mine = chan[Nat] unit; theirs = chan[Nat] unit;
         spawn (lambda _:Unit. send mine (succ (recv theirs)));
         try recv mine with 0;
         send theirs 1; recv mine",
        &[&format!("at recv mine: {DEADLOCK}"), "2 : Nat"],
    );
}

#[test]
fn a_main_thread_that_was_ready_does_not_outlive_a_failure() {
    prints(
        r#"c = chan[Unit] unit; spawn (lambda _:Unit. (send c unit; error));
           (recv c; println "resumed"); recv c"#,
        &[
            "at error: `error` was raised, and no `try` caught it",
            &format!("at recv c: {DEADLOCK}"),
        ],
    );
}

#[test]
fn many_threads_can_wait_at_once() {
    prints(
        "work = chan[Nat] unit; result = chan[Nat] unit;
         relay = lambda _:Unit. let n = recv work in send (if n < 20000 then work else result) (n + 1);
         letrec hire:Nat -> Unit = lambda n:Nat. if iszero n then unit else (spawn relay; hire (pred n));
         hire 30000; spawn (lambda _:Unit. send work 0); recv result",
        &["20001 : Nat"],
    );
}
