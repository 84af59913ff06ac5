//! What serialization looks for in the class of an application, which is not the class that declares it:
//!
//! ```java
//! private static final long serialVersionUID = 42L;
//! private void writeObject(ObjectOutputStream arg0) { Stamped$Mixin.Code$.writeObject$..(this, Note.class, arg0); }
//! ```

use super::writer::Writer;
use crate::lower::layout::Layout;
use crate::lower::mixins::entries::SERIAL_VERSION;
use crate::model::{Constant, MethodId};
use crate::syntax::ast::Flags;
use crate::writer::Member;

impl Writer<'_> {
    pub(super) fn serial_members(&mut self, layout: &Layout) {
        let world = self.world;
        if let Some(field) = world.serial_version(self.mixin) {
            let value = match world.field(field).constant.get() {
                Some(Some(Constant::Integral(value))) => Some(format!("{value}L")),
                // Jars with metadata format 1 have no such method.
                _ if world.has_first_format(world.class(self.mixin).package) => None,
                _ => Some(format!("{}.{SERIAL_VERSION}()", self.out.code)),
            };
            let flags = Flags::PRIVATE | Flags::STATIC | Flags::FINAL;
            self.out.members.extend(value.map(|it| Member::initialized_field(flags, "long", "serialVersionUID", &it)));
        }
        for hook in world.serial_hooks(self.mixin) {
            let method = world.method(hook);
            let has_forwarder = !method.is_private() && layout.method(hook).names.declared() == method.name.as_str();
            if !has_forwarder {
                self.hook(hook);
            }
        }
    }

    fn hook(&mut self, hook: MethodId) {
        let world = self.world;
        let mut signature = world.signature(hook).clone();
        signature.throws.clear();
        let mut body = vec![self.call_of_code(hook, &signature, &[])];
        let writes_own_data = world.serial_hooks(self.mixin).any(|other| world.method(other).name == "writeObject");
        if world.method(hook).name == "readObject" && writes_own_data {
            let read = self.site.runtime_member("EarlierObjectInput", "readFieldsAlone");
            body.insert(0, format!("if ({read}(arg0, {}.class)) return;", self.out.name));
            signature
                .throws
                .extend(["java/io/IOException", "java/lang/ClassNotFoundException"].map(|it| world.type_named(it)));
        }
        let access = if world.inherited_hook(self.parent, hook).is_some() { Flags::PUBLIC } else { Flags::PRIVATE };
        let header = self.site.header_of(hook, &signature);
        self.add(&header, access, body);
    }
}
