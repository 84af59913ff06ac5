//! The interfaces that the JDK looks for with `instanceof`. It is given the object, whose class lacks them.

use crate::check::java::Checker;
use crate::diagnostics::Code;
use crate::model::{ClassId, Implementation};
use crate::source::Span;

struct Tested {
    interface: &'static str,
    /// The JDK tests only objects of one of these types. Empty if it tests any object.
    among: &'static [&'static str],
    /// What then happens.
    effect: &'static str,
}

const fn of_any(interface: &'static str, effect: &'static str) -> Tested {
    Tested { interface, among: &[], effect }
}

const TESTED: &[Tested] = &[
    of_any("java/io/Serializable", "`ObjectOutputStream` throws `NotSerializableException`"),
    of_any("java/io/Externalizable", "`ObjectOutputStream` does not call `writeExternal`"),
    of_any("java/lang/Cloneable", "`Object.clone` throws `CloneNotSupportedException`"),
    of_any("java/rmi/Remote", "RMI does not take the object for a remote one"),
    of_any("java/time/temporal/TemporalAccessor", "`%t` in a format throws `IllegalFormatConversionException`"),
    of_any("java/util/Formattable", "`%s` in a format calls `toString`, and not `formatTo`"),
    of_any("java/util/RandomAccess", "`Collections` treats the object as a list without it"),
    of_any("java/util/List", "the `equals` of the JDK's lists is false for the object"),
    of_any("java/util/Set", "the `equals` of the JDK's sets is false for the object"),
    of_any("java/util/Map", "the `equals` of the JDK's maps is false for the object"),
    of_any("java/util/Map$Entry", "the JDK's entries do not equal the object, and `entrySet().contains` is false"),
    Tested {
        interface: "java/io/Closeable",
        among: &["java/lang/Appendable", "java/lang/Readable"],
        effect: "closing a `Formatter` or a `Scanner` leaves the object open",
    },
    Tested {
        interface: "java/io/Flushable",
        among: &["java/lang/Appendable"],
        effect: "flushing a `Formatter` does not flush the object",
    },
];

impl Checker<'_> {
    pub(super) fn warn_if_unseen(&mut self, span: Span, own: &Implementation, interface: ClassId) {
        let world = self.world;
        let Some(tested) = TESTED.iter().find(|it| world.class(interface).binary_name == it.interface) else { return };
        let is_among = |name: &&str| self.rules().is_subtype(own.heads[0], world.type_named(name));
        if !tested.among.is_empty() && !tested.among.iter().any(is_among) {
            return;
        }
        let name = world.show_class(interface);
        let head = world.show(own.heads[0]);
        let message = format!("the JDK tests objects for `{name}`, and cannot see this implementation");
        let help = format!("let `{head}`, or a class that extends or holds it, say `implements {name}`");
        self.report(self.error(Code::UnseenImplementation, span, message).note(tested.effect).help(help));
    }
}
