/// Defines a numbered value that holds any number, so that one from a later version of a
/// protocol is kept and naming it later breaks nobody.
macro_rules! codes {
    (
        $(#[$type_doc:meta])*
        $type:ident($int:ty) {
            $($(#[$doc:meta])* $constant:ident = $code:literal, $name:literal;)*
        }
    ) => {
        $(#[$type_doc])*
        ///
        /// It displays as its name, or as `code N` if it has none.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $type($int);

        impl $type {
            $($(#[$doc])* pub const $constant: Self = Self($code);)*

            /// The value with this number, named or not.
            pub const fn from_code(code: $int) -> Self {
                Self(code)
            }

            /// The number in the packet.
            pub const fn code(self) -> $int {
                self.0
            }

            /// A few words for people, if the number is one of the constants.
            pub const fn name(self) -> Option<&'static str> {
                match self.0 {
                    $($code => Some($name),)*
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self.name() {
                    Some(name) => f.pad(name),
                    None => write!(f, "code {}", self.0),
                }
            }
        }
    };
}

pub(crate) use codes;
