//! Which lambdas the flow analysis finds at each application, and their dispatchers.

use insta::assert_snapshot;

use crate::{plain, simplified};

#[test]
fn lambdas_that_meet_share_a_dispatcher() {
    let source = "cell = ref (λx:Nat. x);
         set = λstep:Nat. cell := (λx:Nat. x + step);
         set 2; result = !cell 1";
    assert_snapshot!(plain(source), @"
    entry main():
      %1 = <λcell.1>
      cell = ref %1
      @cell = cell
      %2 = set(2)
      %3 = !@cell
      result = apply(%3, 1)
      @result = result
      return unit

    function set(step):
      %1 = <λset.2=step>
      %2 = @cell := %1
      return %2

    function apply(closure, argument):
      case closure
      | <λcell.1>:
        %1 = cell(argument)
        return %1
      | <λset.2>:
        step = closure.<λset.2>.1
        %2 = set#2(step, argument)
        return %2

    function cell(x): return x

    function set#2(step, x):
      %1 = x + step
      return %1
    ");
}

#[test]
fn lambdas_of_one_type_that_never_meet_are_called_directly() {
    let source = "up = ref (λx:Nat. succ x); down = ref (λx:Nat. pred x); n = ref 1;
         n := !up (!down (!n))";
    assert_snapshot!(simplified(source), @"
    entry main():
      @n = 1
      argument = @n
      argument#2 = unchecked pred argument
      %1 = unchecked succ argument#2
      @n = %1
      return unit
    ");
}
