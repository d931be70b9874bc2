//! The stable name of each kind of reason. `docs/reasons.md` has an example of each.

use serde::{Serialize, Serializer};

macro_rules! codes {
    ($($variant:ident $name:literal $title:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code {
            $($variant),*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name),*
                }
            }

            pub(super) fn title(self) -> &'static str {
                match self {
                    $(Code::$variant => $title),*
                }
            }
        }
    };
}

codes! {
    Independent "independent" "Nothing that one part writes is used by another"
    Reduction "reduction" "The parts share only an exact sum, product, minimum, maximum or flag"
    StaticField "static-field" "The parts share a static field"
    SharedRandom "shared-random" "The parts draw from one random number generator"
    SharedCollection "shared-collection" "The parts change one collection or string builder"
    SameObject "same-object" "The parts change one object"
    SharedObject "shared-object" "Two pointers may lead to one object"
    AliasedVariables "aliased-variables" "Two variables may hold one object"
    Cycle "cycle" "A walk may come back to an object"
    NeighbourObject "neighbour-object" "One part follows a pointer to an object of another"
    NeighbourElement "neighbour-element" "One part uses an array element that another writes"
    SameElement "same-element" "An index may repeat"
    Stride "stride" "A stride may be zero, or overflow"
    HandedOn "handed-on" "A new object is handed to a later part"
    CarriedVariable "carried-variable" "A variable carries a value from one iteration to the next"
    FloatingPoint "floating-point" "Floating-point results are combined in order"
    EarlyExit "early-exit" "The iterations decide whether the loop goes on"
    Endless "endless" "The loop has no exit"
    Output "output" "Output must keep its order"
    Input "input" "Input or the clock is read"
    ProgramExit "program-exit" "The program may exit"
    ClassInitialisation "class-initialisation" "A class may be initialised for the first time"
    Handler "handler" "An exception handler could see work done out of turn"
    CallNeedsResult "call-needs-result" "A call needs the result of an earlier one"
    CallWaits "call-waits" "A call has to wait for the code before it"
    Limit "limit" "The analysis hit a limit"
    NoWork "no-work" "The loop only finds its next iteration"
    NeverRepeats "never-repeats" "The loop never repeats"
    Unreached "unreached" "No run gets here"
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
