//! The last passes: which checks and cells are left.

use insta::assert_snapshot;

use crate::simplified;

#[test]
fn a_counted_loop_checks_only_its_sum() {
    let source = "a : Array Int = array (stringLength (readAll unit)) 1;
        letrec sum : Int -> Int -> Int = λi:Int. λtotal:Int.
          if i < length a then sum (i + 1) (total + a.(i) + i % 8) else total;
        println (intToString (sum 0 0))";
    assert_snapshot!(simplified(source), @"
    entry main():
      %1 = readAll unit
      %2 = stringLength %1
      a = array %2 1
      @length = %2
      @a = a
      join L1(%3) after:
        loop L2(i = 0, total = 0):
          %4 = i < @length
          case %4
          | true:
            i#2 = unchecked i + 1
            %5 = @a.(i)
            %6 = total + %5
            %7 = unchecked i % 8
            %8 = %6 + %7
            jump L2(i#2, %8)
          | false: jump L1(total)
      %9 = intToString %3
      %10 = println %9
      return unit
    ");
}

#[test]
fn a_counter_that_can_pass_its_limit_stays_checked() {
    let source = "letrec down : Int -> Int = λn:Int. if n == 0 then 0 else down (n - 2);
        println (intToString (down 7))";
    assert_snapshot!(simplified(source), @"
    entry main():
      join L1(%1) after:
        loop L2(n = 7):
          %2 = n == 0
          case %2
          | true: jump L1(0)
          | false:
            %3 = n - 2
            jump L2(%3)
      %4 = intToString %1
      %5 = println %4
      return unit
    ");
}

#[test]
fn a_repeated_check_is_made_once() {
    let source = "a = array 4 true; i = parseInt (readAll unit); a.(i + 1) := not a.(i + 1)";
    assert_snapshot!(simplified(source), @"
    entry main():
      a = array 4 true
      @a = a
      %1 = readAll unit
      i = parseInt %1
      @i = i
      %2 = @i + 1
      check 0 <= %2 < 4
      %3 = @a.(%2)
      %4 = not %3
      @a.(%2) := %4
      return unit
    ");
}

#[test]
fn cells_that_do_not_escape_leave_the_heap() {
    let source = "count = ref 0;
        letrec f : Nat -> Unit = λn:Nat.
          let local = ref n in (local := !count; count := n; f (!local); f n);
        f 1";
    assert_snapshot!(simplified(source), @"
    entry main():
      @count = 0
      %1 = f(1)
      return unit

    function f(n):
      local = local ref n
      %1 = @count
      %2 = local := %1
      @count = n
      n#2 = !local
      local#2 = local ref n#2
      %3 = @count
      %4 = local#2 := %3
      @count = n#2
      n#3 = !local#2
      loop L1():
        local#3 = local ref n#3
        %5 = @count
        %6 = local#3 := %5
        @count = n#3
        %7 = !local#3
        %8 = f(%7)
        jump L1()
    ");
}
