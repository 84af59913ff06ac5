//! Types and signatures as the text that is stored, and that generated names are made from.

use crate::model::{MethodId, Signature, Type, TypeKind, VarOwner, Wildcard, World};

impl World<'_> {
    /// The type as in a generic signature (JVMS 4.7.9.1), where `&` starts a `? implements`.
    pub fn descriptor(&self, ty: Type) -> String {
        match self.kind(ty) {
            TypeKind::Void => "V".to_owned(),
            TypeKind::Primitive(primitive) => ["Z", "B", "S", "C", "I", "J", "F", "D"][*primitive as usize].to_owned(),
            TypeKind::Class(class) => {
                let args =
                    if class.args.is_empty() { String::new() } else { format!("<{}>", self.descriptors(&class.args)) };
                let declared = self.class(class.class);
                match class.outer.map(|outer| self.descriptor(outer)) {
                    Some(outer) => format!("{}.{}{args};", outer.trim_end_matches(';'), declared.name),
                    None => format!("L{}{args};", declared.binary_name),
                }
            }
            TypeKind::Array(element) => format!("[{}", self.descriptor(*element)),
            TypeKind::Var(var) => {
                match self.as_projection(ty).and_then(|(base, param)| Some((base, self.class_declaring(param)?, param)))
                {
                    Some((base, class, param)) => {
                        format!("#{}{}:{};", self.descriptor(base), self.class(class).binary_name, self.show(param))
                    }
                    None => format!("T{};", self.var(*var).name),
                }
            }
            TypeKind::Wildcard(Wildcard::Unbounded) => "*".to_owned(),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => format!("+{}", self.descriptor(*bound)),
            TypeKind::Wildcard(Wildcard::Super(bound)) => format!("-{}", self.descriptor(*bound)),
            TypeKind::Wildcard(Wildcard::Implements(bound)) => format!("&{}", self.descriptor(*bound)),
            // No class has this name, so a reader sees `Unknown` again.
            TypeKind::Unknown | TypeKind::Null | TypeKind::Intersection(_) | TypeKind::Infer(_) => "L?;".to_owned(),
        }
    }

    fn descriptors(&self, types: &[Type]) -> String {
        types.iter().map(|&ty| self.descriptor(ty)).collect()
    }

    pub fn signature_text(&self, signature: &Signature) -> String {
        let param = |&var: &Type| {
            let bounds: String =
                self.bounds_of(var).iter().map(|&bound| format!(":{}", self.descriptor(bound))).collect();
            self.show(var) + &bounds
        };
        let params: String = signature.type_params.iter().map(param).collect();
        let params = if params.is_empty() { params } else { format!("<{params}>") };
        let throws: String = signature.throws.iter().map(|&thrown| format!("^{}", self.descriptor(thrown))).collect();
        format!("{params}({}){}{throws}", self.descriptors(&signature.params), self.descriptor(signature.result))
    }

    /// Tells an interface's method from the others, in every translation and at run time.
    pub fn method_key(&self, method: MethodId) -> String {
        let erased = |ty| if matches!(self.owner_of(ty), Some(VarOwner::Head(_))) { ty } else { self.erasure(ty) };
        let signature = self.signature(method).map(erased);
        let head = if signature.head > 0 { format!("@{}", signature.head) } else { String::new() };
        format!("{}({}){head}", self.method(method).name, self.descriptors(&signature.params))
    }
}
