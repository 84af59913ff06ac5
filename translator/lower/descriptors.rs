//! Descriptors: types that are passed and stored at run time.
//!
//! A method or constructor that needs some gets a twin that takes them first. The signature as written stays, for
//! plain Java, and calls the twin with "unknown".

use super::declarations::{Header, SUPPRESS, access_keyword};
use super::file::Lowerer;
use super::site::Site;
use crate::model::{ClassId, MethodId, Signature, Type, TypeKind, Wildcard};
use crate::syntax::ast::*;

impl Site<'_> {
    /// An expression for the descriptor of a type, given those of some of its parts.
    pub fn descriptor(&mut self, ty: Type, known: &[(Type, String)]) -> String {
        let (world, class) = (self.world, self.runtime("Type"));
        if let Some((_, expression)) = known.iter().rfind(|(described, _)| *described == ty) {
            return expression.clone();
        }
        match world.kind(ty) {
            TypeKind::Class(instance) if self.can_name(instance.class) => {
                let args: String =
                    instance.args.iter().map(|&arg| format!(", {}", self.descriptor(arg, known))).collect();
                format!("{class}.of({}.class{args})", self.erased(ty))
            }
            TypeKind::Class(_) | TypeKind::Array(_) | TypeKind::Intersection(_) => {
                format!("{class}.of({}.class)", self.erased(ty))
            }
            // A type has the static methods of its bound.
            TypeKind::Wildcard(Wildcard::Extends(bound)) => self.descriptor(*bound, known),
            _ => format!("{class}.UNKNOWN"),
        }
    }
}

/// The name of the parameter or field for descriptor number `index`.
fn descriptor_name(site: &Site, ty: Type, index: usize) -> String {
    if site.world.as_var(ty).is_some() { format!("{}$", site.world.show(ty)) } else { format!("type${index}") }
}

impl<'w> Lowerer<'w> {
    pub(super) fn descriptor(&mut self, ty: Type) -> String {
        // A variable that no constraint describes has its static methods from its bound.
        let is_known = self.descriptors.iter().any(|(known, _)| *known == ty);
        let bound = self.site.rules.all_bounds(ty).into_iter().find(|&bound| {
            self.world.class_of(bound).is_some() && bound != self.world.object()
                || self.descriptors.iter().any(|(known, _)| *known == bound)
        });
        self.site.descriptor(bound.filter(|_| !is_known).unwrap_or(ty), &self.descriptors)
    }

    fn names_for(&self, described: &[Type]) -> Vec<String> {
        described.iter().enumerate().map(|(index, &ty)| descriptor_name(&self.site, ty, index)).collect()
    }

    fn parameters_for(&mut self, names: &[String]) -> Vec<String> {
        names.iter().map(|name| format!("{} {name}", self.site.runtime("Type"))).collect()
    }

    fn unknowns(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.site.descriptor(Type::UNKNOWN, &[])).collect()
    }

    fn accessor(&self, class: ClassId, ty: Type, index: usize) -> String {
        format!("{}${}", self.world.class(class).name, descriptor_name(&self.site, ty, index).trim_end_matches('$'))
    }

    /// Whether code can run on an object before its constructor's body does.
    fn starts_early(&self, class: ClassId, decl: &ClassDecl) -> bool {
        let initializes = |member: &Member| match member {
            Member::Field(fields) => {
                !fields.modifiers.flags.contains(Flags::STATIC) && fields.declarators.iter().any(|d| d.init.is_some())
            }
            Member::Initializer { is_static, .. } => !is_static,
            _ => false,
        };
        self.world.superclass(class) != Some(self.world.object()) || decl.members.iter().any(initializes)
    }

    /// Gives a class the members that hold its descriptors, and those of the interfaces that it implements.
    pub(super) fn carry_descriptors(
        &mut self,
        class: ClassId,
        decl: &ClassDecl,
        first: &mut Vec<String>,
        last: &mut Vec<String>,
    ) {
        let world = self.world;
        if decl.kind == ClassKind::Implementation || !world.has_static_interfaces() {
            return;
        }
        let described = world.class_evidence(class);
        let names = self.names_for(&described);
        for (index, (&ty, name)) in described.iter().zip(&names).enumerate() {
            let (descriptor, accessor, own) =
                (self.site.runtime("Type"), self.accessor(class, ty, index), self.site.class(class));
            match decl.kind {
                ClassKind::Interface => {
                    last.push(format!("default {descriptor} {accessor}() {{ return {descriptor}.UNKNOWN; }}"))
                }
                ClassKind::Record => last.push(format!("private {descriptor} {accessor}() {{ return {name}; }}")),
                _ if self.starts_early(class, decl) => {
                    let pending = self.site.runtime("Pending");
                    first.push(format!("private final {descriptor} {name} = {pending}.take({own}.class, {index});"));
                    last.push(format!("private {descriptor} {accessor}() {{ return {name} != null ? {name} : {pending}.peek({own}.class, {index}); }}"));
                }
                _ => {
                    first.push(format!("private final {descriptor} {name};"));
                    last.push(format!("private {descriptor} {accessor}() {{ return {name}; }}"));
                }
            }
            self.descriptors.push((ty, accessor + "()"));
        }
        if let ([head], true) = (world.heads(class), world.has_static_methods(class)) {
            let object = self.site.unwrap().of(&format!("{}.this", self.site.class(class)));
            let descriptor = format!("{}.of({object}.getClass())", self.site.runtime("Type"));
            self.descriptors.push((*head, descriptor));
        }
        if decl.kind == ClassKind::Record && !described.is_empty() {
            self.widen_record(class, decl, &names, last);
        }
        if decl.kind != ClassKind::Interface {
            self.describe_to_interfaces(class, last);
            self.implied_constructor(class, decl, last);
        }
    }

    fn describe_to_interfaces(&mut self, class: ClassId, last: &mut Vec<String>) {
        let world = self.world;
        for interface in world
            .ancestors(class)
            .filter(|&interface| world.class(interface).is_interface() && world.lists(class, interface))
        {
            let instance = world.as_super(world.this_type(class), interface).unwrap_or(Type::UNKNOWN);
            for (index, &ty) in world.class_evidence(interface).iter().enumerate() {
                let value = self.descriptor(world.as_member_of(ty, instance));
                last.push(format!(
                    "public {} {}() {{ return {value}; }}",
                    self.site.runtime("Type"),
                    self.accessor(interface, ty, index)
                ));
            }
        }
    }

    /// A record has no fields but its components, so it gets more of those, and methods that ignore them.
    fn widen_record(&mut self, record: ClassId, decl: &ClassDecl, names: &[String], last: &mut Vec<String>) {
        let (world, own) = (self.world, self.site.class(record));
        let header = &self.text[decl.type_params.span.end as usize..];
        let open = decl
            .components
            .first()
            .map_or(decl.type_params.span.end + header.find(')').unwrap_or(0) as u32, |first| first.span.start);
        let components = self.parameters_for(names).join(", ");
        self.edits.insert(open, components + if decl.components.is_empty() { "" } else { ", " });

        let fields: Vec<&str> = decl.components.iter().map(|component| component.name.name.as_str()).collect();
        let equal: String = fields
            .iter()
            .map(|field| format!(" && java.util.Objects.equals(this.{field}, (({own}) other).{field})"))
            .collect();
        let hash = fields
            .iter()
            .fold("0".to_owned(), |hash, field| format!("({hash}) * 31 + java.util.Objects.hashCode(this.{field})"));
        let shown: Vec<String> = fields.iter().map(|field| format!("{field}=\" + this.{field} + \"")).collect();
        let methods = [
            (
                "equals",
                format!("{SUPPRESS} public boolean equals(Object other) {{ return other instanceof {own}{equal}; }}"),
            ),
            ("hashCode", format!("public int hashCode() {{ return {hash}; }}")),
            (
                "toString",
                format!("public String toString() {{ return \"{}[{}]\"; }}", decl.name.name, shown.join(", ")),
            ),
        ];
        let declares = |name: &str| {
            world.members(record).methods.iter().any(|own| own.name == name && world.is_object_method(own.id))
        };
        last.extend(methods.into_iter().filter(|(name, _)| !declares(name)).map(|(_, method)| method));
    }

    /// The constructor that Java implies must be written out if it takes or passes descriptors.
    fn implied_constructor(&mut self, class: ClassId, decl: &ClassDecl, last: &mut Vec<String>) {
        let world = self.world;
        let Some(implied) =
            world.members(class).methods.iter().find(|method| method.is_constructor() && method.decl().is_none())
        else {
            return;
        };
        let described = world.class_evidence(class);
        let names = self.names_for(&described);
        self.scoped(&[], |this| {
            this.descriptors.extend(described.iter().copied().zip(names.iter().cloned()));
            let super_call = this.implicit_super_call(class);
            if !described.is_empty() {
                last.push(this.plain_entry(implied.id, &decl.name.name));
            }
            if decl.kind != ClassKind::Record && !(described.is_empty() && super_call.is_empty()) {
                let mut params = this.parameters_for(&names);
                let (early, stores) = this.storing(implied.id, decl, &names, &mut params);
                let access = if early.is_empty() { access_keyword(implied.flags) } else { "private " };
                last.push(format!(
                    "{early}{access}{}({}) {{{super_call}{stores} }}",
                    decl.name.name,
                    params.join(", ")
                ));
            }
        });
    }

    /// ` super(..);` if the superclass's constructor without parameters takes descriptors.
    fn implicit_super_call(&mut self, class: ClassId) -> String {
        let world = self.world;
        let Some(parent) = world.superclass(class) else { return String::new() };
        let described = world.class_of(parent).map(|parent| world.class_evidence(parent)).unwrap_or_default();
        let args: Vec<String> = described.iter().map(|&ty| self.descriptor(world.as_member_of(ty, parent))).collect();
        if args.is_empty() { String::new() } else { format!(" super({});", args.join(", ")) }
    }

    fn header<'a>(&self, id: MethodId, name: &'a str, leading: &'a [String], signature: &'a Signature) -> Header<'a> {
        let method = self.world.method(id);
        let kind = match self.world.class(id.class).is_interface() && !method.is_private() {
            _ if method.is_static() => "static ",
            true => "default ",
            false => "",
        };
        let modifiers =
            format!("@SuppressWarnings({{\"unchecked\", \"varargs\"}}) {}{kind}", access_keyword(method.flags));
        Header {
            modifiers,
            result: (!method.is_constructor()).then_some(signature.result),
            name,
            leading,
            signature,
            is_varargs: method.is_varargs(),
        }
    }

    /// The method or constructor as written, which calls its twin.
    fn plain_entry(&mut self, method: MethodId, name: &str) -> String {
        let world = self.world;
        let unknowns = self.unknowns(world.method_evidence(method).len());
        let header = self.header(method, name, &[], world.signature(method));
        format!(
            "{} {{ {} }}",
            header.text(&self.site),
            header.forward(if header.result.is_some() { name } else { "this" }, &unknowns)
        )
    }

    /// How a constructor stores its class's descriptors: by statements, or by another constructor that hands them
    /// over before the superclass's runs. In that case `params` gets a marker.
    fn storing(
        &mut self,
        constructor: MethodId,
        decl: &ClassDecl,
        names: &[String],
        params: &mut Vec<String>,
    ) -> (String, String) {
        let (world, class) = (self.world, constructor.class);
        let stored = &names[..world.class_evidence(class).len()];
        if stored.is_empty() || decl.kind == ClassKind::Record || !self.starts_early(class, decl) {
            return (String::new(), stored.iter().map(|name| format!(" this.{name} = {name};")).collect());
        }
        let pending = self.site.runtime("Pending");
        let hand_over = format!("{pending}.push({}.class, {})", self.site.class(class), stored.join(", "));
        let header = self.header(constructor, &decl.name.name, params, world.signature(constructor));
        let early =
            format!("{} {{ {} }} ", header.text(&self.site), header.forward("this", &[&[hand_over], names].concat()));
        params.insert(0, format!("{pending} pending$"));
        (early, String::new())
    }

    /// Makes a method the twin that takes descriptors, and returns the parameters for them.
    pub(super) fn take_descriptors(&mut self, id: MethodId, decl: &MethodDecl) -> Vec<String> {
        let (world, method) = (self.world, self.world.method(id));
        if !world.has_static_interfaces() {
            return Vec::new();
        }
        let described = world.method_evidence(id);
        let names = self.names_for(&described);
        let mut params = self.parameters_for(&names);
        self.descriptors.extend(described.iter().copied().zip(names.iter().cloned()));
        let is_callable_from_java =
            world.implementation_declared_by(id.class).is_none() && !world.is_multi_headed(id.class);
        if !described.is_empty() && is_callable_from_java && decl.body.is_none() {
            // Plain Java overrides only the method as written.
            let header = self.header(id, &decl.name.name, &params, world.signature(id));
            self.edits.insert(
                decl.span.end,
                format!(" {} {{ {} }}", header.text(&self.site), header.forward(&decl.name.name, &[])),
            );
            return Vec::new();
        }
        if !described.is_empty() && is_callable_from_java {
            let entry = self.plain_entry(id, &decl.name.name);
            self.edits.insert(decl.span.start, entry + " ");
        }
        if let (true, Some(body), Some(source)) = (method.is_constructor(), &decl.body, world.class(id.class).source())
        {
            let call = body.statements.iter().find_map(|statement| match &statement.kind {
                StmtKind::Expr(Expr { kind: ExprKind::ConstructorCall(call), .. }) => {
                    Some((call.is_super, statement.span.end))
                }
                _ => None,
            });
            if call.is_none_or(|(is_super, _)| is_super) && decl.params_span.is_some() {
                let super_call = if call.is_none() { self.implicit_super_call(id.class) } else { String::new() };
                let (early, stores) = self.storing(id, &source.decl, &names, &mut params);
                self.edits.insert(decl.span.start, early);
                self.edits.insert(call.map_or(body.span.start + 1, |(_, end)| end), super_call + &stores);
            }
        }
        params
    }
}
