//! Recursion that is not in tail position.

use insta::assert_snapshot;

use crate::simplified;

#[test]
fn recursion_under_a_cons_is_a_loop() {
    let source =
        "letrec upTo : Nat -> List Nat = λn:Nat. if iszero n then [] else n :: upTo (pred n);
        println (intToString (head (upTo (stringLength (readAll unit)))))";
    assert_snapshot!(simplified(source), @"
    entry main():
      %1 = readAll unit
      n = stringLength %1
      join L1() after:
        %2 = iszero n
        case %2
        | true: jump L1()
        | false:
          n#2 = unchecked pred n
          %3 = hole
          %4 = n :: %3
          last = open %4
          join L2() after:
            loop L3(n#3 = n#2, last#2 = last, room = 16777216):
              %5 = iszero room
              case %5
              | true:
                %6 = upTo(n#3)
                fill last#2.<::>.2 := %6
                jump L2()
              | false:
                %7 = iszero n#3
                case %7
                | true:
                  %8 = <[]>
                  fill last#2.<::>.2 := %8
                  jump L2()
                | false:
                  %9 = unchecked pred n#3
                  %10 = hole
                  %11 = n#3 :: %10
                  %12 = open %11
                  fill last#2.<::>.2 := %12
                  %13 = unchecked pred room
                  jump L3(%9, %12, %13)
          case last
          | <[]>: jump L1()
          | <::>:
            head = last.<::>.1
            %14 = intToString head
            %15 = println %14
            return unit
      fail: the empty list has no head or tail

    function upTo(n):
      %1 = iszero n
      case %1
      | true:
        %2 = <[]>
        return %2
      | false:
        %3 = unchecked pred n
        %4 = upTo(%3)
        %5 = n :: %4
        return %5
    ");
}

#[test]
fn a_small_recursive_function_is_unrolled() {
    let source = "letrec sum : Nat -> Nat = λn:Nat. if iszero n then 0 else n + sum (pred n);
        println (intToString (sum 9))";
    assert_snapshot!(simplified(source), @"
    entry main():
      %1 = sum(9)
      %2 = intToString %1
      %3 = println %2
      return unit

    function sum(n):
      %1 = iszero n
      case %1
      | true: return 0
      | false:
        n#2 = unchecked pred n
        join L1(%2) after:
          %3 = iszero n#2
          case %3
          | true: jump L1(0)
          | false:
            n#3 = unchecked pred n#2
            join L2(%4) after:
              %5 = iszero n#3
              case %5
              | true: jump L2(0)
              | false:
                %6 = unchecked pred n#3
                %7 = sum(%6)
                %8 = n#3 + %7
                jump L2(%8)
            %9 = n#2 + %4
            jump L1(%9)
        %10 = n + %2
        return %10
    ");
}

#[test]
fn a_recursive_function_is_copied_for_the_lambda_that_it_applies() {
    let source = "letrec twice : (Nat -> Unit) -> Nat -> Unit = λf:Nat -> Unit. λn:Nat.
          if iszero n then unit else (twice f (pred n); f n; twice f 0; f 0);
        let text = readAll unit in twice (λ_:Nat. print text) 3";
    assert_snapshot!(simplified(source), @"
    entry main():
      text = readAll unit
      %1 = twice(text, 3)
      return unit

    function twice(text, n):
      %1 = iszero n
      case %1
      | true: return unit
      | false:
        n#2 = unchecked pred n
        join L1() after:
          %2 = iszero n#2
          case %2
          | true: jump L1()
          | false:
            n#3 = unchecked pred n#2
            join L2() after:
              %3 = iszero n#3
              case %3
              | true: jump L2()
              | false:
                %4 = unchecked pred n#3
                %5 = twice(text, %4)
                %6 = print text
                %7 = twice(text, 0)
                %8 = print text
                jump L2()
            %9 = print text
            %10 = print text
            jump L1()
        %11 = print text
        %12 = print text
        return %12
    ");
}
