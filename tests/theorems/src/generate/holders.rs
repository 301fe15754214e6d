//! The ways of putting a value inside another, and of getting it out again.

/// A way to hold a value. `@` stands for its type, for the value, and for the holder. In `put`,
/// `HELD` stands for its type.
pub struct Holder {
    ty: &'static str,
    put: &'static str,
    get: &'static str,
}

pub const HOLDERS: [Holder; 11] = [
    Holder { ty: "{held:@}", put: "{held=@}", get: "@.held" },
    Holder { ty: "(List @)", put: "[@]", get: "(head @)" },
    Holder {
        ty: "<some:@, none:Unit>",
        put: "<some=@>",
        get: "(case @ of <some=v> ==> v | _ ==> error)",
    },
    Holder { ty: "(Unit -> @)", put: "(let v = @ in lambda _:Unit. v)", get: "(@ unit)" },
    Holder {
        ty: "(Nat -> @)",
        put: "(let v = @ in letrec f : Nat -> HELD = lambda n:Nat. if n == 0 then v else f 0 in f)",
        get: "(@ 1)",
    },
    Holder { ty: "(Ref @)", put: "(ref (@ as HELD))", get: "(!@)" },
    Holder { ty: "(Source @)", put: "(ref @)", get: "(!@)" },
    Holder { ty: "(Array @)", put: "(array 1 (@ as HELD))", get: "@.(0)" },
    Holder { ty: "(Input @)", put: "(let c = chan[HELD] unit in (send c @; c))", get: "(recv @)" },
    Holder { ty: r"({u:@} \/ {u:@, v:Nat})", put: "{u=@}", get: "@.u" },
    Holder { ty: "{Nat, @}", put: "{1, @}", get: "@.2" },
];

impl Holder {
    /// The holder's type.
    pub fn around(&self, held: &str) -> String {
        self.ty.replace('@', held)
    }

    pub fn put(&self, value: &str, held: &str) -> String {
        self.put.replace("HELD", held).replace('@', value)
    }

    pub fn get(&self, holder: &str) -> String {
        self.get.replace('@', holder)
    }

    /// A union may hold no type variable.
    pub fn can_hold_variables(&self) -> bool {
        !self.ty.contains(r"\/")
    }
}
