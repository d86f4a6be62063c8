//! The public types that every protocol has, made from its table of parameters.

/// Gives each row a `Param` variant, a field of `Values`, a typed getter on `Fmtp` and a setter
/// on `FmtpBuilder`. A row reads `Variant, key: Kind(type), [names] = rules;`.
macro_rules! parameters {
    (
        $(#[$param_doc:meta])+
        pub enum Param;
        $($(#[$doc:meta])+ $variant:ident, $key:ident: $kind:ident($type:ty), $names:tt = $row:expr;)+
    ) => {
        $(#[$param_doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
        #[non_exhaustive]
        pub enum Param {
            $($(#[$doc])+ $variant,)+
        }

        impl Param {
            pub(crate) fn row(self) -> &'static Row {
                const ROWS: &[Row] = &[$($row),+];
                &ROWS[self as usize]
            }

            pub(crate) fn kind(self) -> Kind {
                [$(Kind::$kind),+][self as usize]
            }
        }

        impl Parameter for Param {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn index(self) -> usize {
                self as usize
            }

            fn key(self) -> &'static str {
                [$(stringify!($key)),+][self as usize]
            }

            fn names(self) -> &'static [&'static str] {
                const NAMES: &[&[&str]] = &[$(&$names),+];
                NAMES[self as usize]
            }

            fn named(name: &[u8]) -> Option<(Self, $crate::control::protocol::Spelling)> {
                let is_it = |known: &&str| $crate::sdp::grammar::is_word(name, known);
                $(if let Some(nth) = $names.iter().position(is_it) {
                    return Some((Self::$variant, $crate::control::protocol::Spelling(nth as u8)));
                })+
                None
            }
        }

        impl std::fmt::Display for Param {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.key())
            }
        }

        /// Reads a key, or any name that the parameter has on the wire, in any letter case.
        impl std::str::FromStr for Param {
            type Err = $crate::control::name::UnknownName;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                match Self::named(text.trim().as_bytes()) {
                    Some((param, _)) => Ok(param),
                    None => $crate::control::name::named(text, "parameter", Self::ALL),
                }
            }
        }

        /// At most one value for each parameter.
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        pub(crate) struct Values {
            $(pub $key: Option<$type>,)+
        }

        impl Store for Values {
            type Param = Param;
            type Value = Value;

            fn get(&self, param: Param) -> Option<Value> {
                match param {
                    $(Param::$variant => self.$key.map(Value::$kind),)+
                }
            }

            fn set(&mut self, param: Param, value: Option<Value>) {
                match (param, value) {
                    $((Param::$variant, Some(Value::$kind(value))) => self.$key = Some(value),
                    (Param::$variant, _) => self.$key = None,)+
                }
            }
        }

        impl std::fmt::Debug for Values {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_map().entries(self.iter()).finish()
            }
        }

        /// Each getter gives the value as written: `None` where it is absent or bad.
        impl Fmtp {
            $($(#[$doc])+
            pub fn $key(&self) -> Option<$type> {
                self.0.values.$key
            })+
        }

        /// Gives a builder that has `with(param, value)` a typed setter for each parameter.
        macro_rules! setters {
            ($builder:ty) => {
                impl $builder {
                    $($(#[$doc])+
                    pub fn $key(self, value: $type) -> Self {
                        self.with(Param::$variant, Value::$kind(value))
                    })+
                }
            };
        }

        setters!(FmtpBuilder);
    };
}

/// Gives `Fmtp`, which wraps the `List` of a protocol, the methods and traits of one.
macro_rules! fmtp_methods {
    ($protocol:ty) => {
        impl Fmtp {
            /// Reads what follows the format on an fmtp line, for a stack that parses SDP
            /// itself. Faults do not stop it: they come back beside the parameters, with spans
            /// that refer to `list`.
            ///
            /// # Errors
            ///
            /// If `list` is more than one line, or over 1 MiB or 256 parameters.
            pub fn read(
                format: Format,
                list: impl AsRef<[u8]>,
            ) -> Result<(Self, $crate::diagnostic::Diagnostics), $crate::error::ParseError> {
                $crate::control::list_text::read_list::<$protocol>(format, list.as_ref())
            }

            /// The format that the parameters belong to.
            pub fn format(&self) -> Format {
                self.0.format
            }

            /// The value written for `param`: `None` where it is absent or bad.
            pub fn get(&self, param: Param) -> Option<Value> {
                self.0.get(param)
            }

            /// The known parameters that are written with a valid value.
            pub fn params(&self) -> impl Iterator<Item = (Param, Value)> {
                self.0.params()
            }

            /// The parameters that the protocol does not define.
            pub fn unknown(&self) -> &[$crate::control::unknown::UnknownParam] {
                &self.0.unknown
            }

            /// The name that `param` has on this line, in lower case: as it was read, or else
            /// as the format spells it.
            pub fn name_of(&self, param: Param) -> &'static str {
                self.0.name_of(param)
            }

            /// Whether there are no parameters, so that the line should be left out.
            pub fn is_empty(&self) -> bool {
                self.0.is_empty()
            }

            /// The parameters alone, for an SDP library that takes an attribute's format and
            /// value apart.
            pub fn to_list_string(&self) -> String {
                let mut list = String::new();
                self.0.put_items(&mut list, "");
                list
            }
        }

        impl $crate::control::protocol::Wraps<$protocol> for Fmtp {
            fn wrap(list: List<$protocol>) -> Self {
                Self(list)
            }

            fn list(&self) -> &List<$protocol> {
                &self.0
            }
        }

        impl $crate::sdp::outgoing::FormatLine for Fmtp {
            fn format_name(&self) -> &'static str {
                self.format().name()
            }

            fn put_line(&self, out: &mut impl $crate::sdp::outgoing::Output, line_end: &str) {
                if !self.is_empty() {
                    self.0.put_attribute(out);
                    out.put(line_end);
                }
            }
        }

        impl std::str::FromStr for Fmtp {
            type Err = $crate::error::ParseError;

            fn from_str(line: &str) -> Result<Self, Self::Err> {
                $crate::control::list_text::parse_line::<$protocol>(line)
            }
        }

        impl std::fmt::Display for Fmtp {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let mut line = String::new();
                self.0.put_attribute(&mut line);
                f.pad(&line)
            }
        }

        impl std::fmt::Debug for Fmtp {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple("Fmtp").field(&self.to_string()).finish()
            }
        }
    };
}

/// Defines `Decision` for the `Param` and `Value` in scope.
macro_rules! decision {
    () => {
        /// What became of one parameter, and why.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize))]
        pub struct Decision {
            param: Param,
            offered: Option<Value>,
            answered: Option<Value>,
            reason: Reason,
        }

        impl Decision {
            pub(crate) fn new(
                param: Param,
                offered: Option<Value>,
                answered: Option<Value>,
                reason: Reason,
            ) -> Self {
                Self { param, offered, answered, reason }
            }

            /// The parameter.
            pub fn param(&self) -> Param {
                self.param
            }

            /// The value in the offer: `None` where it is absent or bad.
            pub fn offered(&self) -> Option<Value> {
                self.offered
            }

            /// The value in the answer: `None` where it is absent or bad.
            pub fn answered(&self) -> Option<Value> {
                self.answered
            }

            /// Why the parameter ended as it did.
            pub fn reason(&self) -> Reason {
                self.reason
            }
        }

        /// Writes, for instance, `priority: offered 3, answered 2 (lowered by the answerer)`.
        impl std::fmt::Display for Decision {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let show = |value: Option<Value>| value.map_or("nothing".into(), |v| v.to_string());
                let (param, offered, answered) =
                    (self.param, show(self.offered), show(self.answered));
                write!(f, "{param}: offered {offered}, answered {answered} ({})", self.reason)
            }
        }
    };
}

pub(crate) use {decision, fmtp_methods, parameters};
