//! A record has no fields but its components, so it holds its descriptors in more of those. Its `equals`, `hashCode`
//! and `toString` must then be written out, to ignore them.

use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Flags, Name};
use crate::writer::text::find;
use crate::writer::{Header, Member, Param, Returns};

impl Lowerer<'_> {
    pub(super) fn widen_record(
        &mut self,
        record: ClassId,
        decl: &ClassDecl,
        described: &[Type],
        added: &mut Additions,
    ) {
        let params = self.site.descriptor_params(described);
        let (components, adapter) = self.site.descriptor_components(record, params);
        added.last.extend(adapter);
        let components = Param::list(&components);
        match decl.components.first() {
            Some(first) => self.edits.insert(first.span.start, components + ", "),
            None => {
                let Span { start, .. } = find(self.text, decl.type_params.span.end, |token| token == ")");
                self.edits.insert(start, components);
            }
        }
        let fields: Vec<Name> = decl.components.iter().map(|component| component.name.name).collect();
        if self.lacks_object_method(record, "equals") {
            added.last.push(self.record_equals(record, &fields));
        }
        if self.lacks_object_method(record, "hashCode") {
            added.last.push(self.record_hash_code(&fields));
        }
        if self.lacks_object_method(record, "toString") {
            added.last.push(self.record_to_string(decl.name.name, &fields));
        }
    }

    fn objects(&self) -> String {
        self.site.path_before_dot(&["java", "util", "Objects"])
    }

    fn record_hash_code(&self, fields: &[Name]) -> Member {
        let add = |hash, field| format!("({hash}) * 31 + {}.hashCode(this.{field})", self.objects());
        let header = Header::new(Flags::PUBLIC, self.site.returns(Type::INT), "hashCode", &[]);
        header.with_body([header.finish_with(&fields.iter().fold("0".to_owned(), add))])
    }

    fn record_to_string(&self, name: Name, fields: &[Name]) -> Member {
        let shown: Vec<String> = fields.iter().map(|field| format!("{field}=\" + this.{field} + \"")).collect();
        let header = Header::new(Flags::PUBLIC, Returns::Value(self.site.lang().string), "toString", &[]);
        header.with_body([header.finish_with(&format!("\"{name}[{}]\"", shown.join(", ")))])
    }
}
