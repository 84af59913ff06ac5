//! Edits to a mixin's declaration. It stays in its place as a class of static methods, which take the object first.

use super::entries::{Entry, TOKEN, constructor_name, constructors};
use crate::lower::coerce::Around;
use crate::lower::declarations::{Additions, Header};
use crate::lower::file::Lowerer;
use crate::model::{ClassId, FieldId, MethodId, Signature, Type};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::writer::keywords::access_keyword;
use crate::writer::text::{as_comment, throws_clause};

impl<'w> Lowerer<'w> {
    /// The parameters that stand for `this`.
    fn object_params(&self, mixin: ClassId) -> Vec<String> {
        vec![format!("{} {}", self.site.mixin_interface(mixin), self.receiver), self.site.token_param()]
    }

    /// Makes a comment of the supertypes, and puts the descriptors of the object in scope.
    pub(in crate::lower) fn enter_mixin(&mut self, mixin: ClassId, decl: &ClassDecl) {
        let world = self.world;
        let header = Span::new(decl.name.span.end, decl.body.start);
        self.edits.replace(header, format!(" {} ", as_comment(&self.text[header.range()])));
        for member in decl.members.iter().filter(|member| !member.is_static()) {
            let Member::Field(fields) = member else { continue };
            let constant = |it: &Declarator| {
                world
                    .field_named(mixin, it.name.name)
                    .filter(|&field| matches!(world.field(field).constant.get(), Some(Some(_))))
            };
            self.kept_constants
                .extend(fields.declarators.iter().map(constant).collect::<Option<Vec<FieldId>>>().unwrap_or_default());
        }
        let entry = Entry::Argument.name(world, mixin);
        for (index, &param) in
            world.type_params(mixin).iter().enumerate().filter(|(_, param)| world.is_reified(**param))
        {
            self.site.descriptors.push((param, format!("{}.{entry}({TOKEN}, {index})", self.receiver)));
        }
    }

    /// Lowers a member of a mixin if it is a constructor, or a field or block of its objects.
    pub(in crate::lower) fn mixin_member(
        &mut self,
        mixin: ClassId,
        member: &'w Member,
        steps: &mut Vec<String>,
    ) -> bool {
        let world = self.world;
        match member {
            Member::Method(decl) if decl.result.is_none() => {
                world.method_declared_by(mixin, decl).into_iter().for_each(|id| self.mixin_constructor(id, decl));
            }
            // A constant stays one, for the labels of a switch.
            Member::Field(fields)
                if fields.declarators.iter().all(|it| {
                    self.kept_constants
                        .iter()
                        .any(|&kept| kept.class == mixin && world.field(kept).name == it.name.name)
                }) =>
            {
                self.edits.insert(fields.span.start, "static ");
                member.for_each_child(|child| self.node(child));
            }
            _ if member.initializer_flags().is_some_and(|flags| !flags.contains(Flags::STATIC)) => {
                let after = format!("({}){} ", self.object_params(mixin).join(", "), self.initializers_throw(mixin));
                let receiver = self.receiver;
                let store = |name| {
                    let field = world.members(mixin).fields.iter().find(|field| field.name == name);
                    let entry = field.map_or(String::new(), |field| Entry::Set(field.id).name(world, mixin));
                    Around { before: format!("{receiver}.{entry}({TOKEN}, "), after: ")".to_owned() }
                };
                self.move_initializers(
                    member,
                    &Around { before: "private static void ".to_owned(), after },
                    steps,
                    &store,
                );
            }
            _ => return false,
        }
        true
    }

    /// Initializers may throw what every constructor declares.
    fn initializers_throw(&self, mixin: ClassId) -> String {
        let clauses: Vec<&[Type]> =
            constructors(self.world, mixin).map(|id| &self.world.signature(id).throws[..]).collect();
        let is_shared =
            |ty: &&Type| clauses.iter().all(|clause| clause.iter().any(|&it| self.site.rules.is_subtype(**ty, it)));
        throws_clause(clauses.iter().copied().flatten().filter(is_shared).map(|&ty| self.site.erased(ty)))
    }

    /// Edits a method's header, and returns the parameters to put before its own.
    pub(in crate::lower) fn mixin_method(&mut self, id: MethodId, decl: &MethodDecl) -> Vec<String> {
        if self.world.method(id).is_static() {
            return Vec::new();
        }
        self.make_static(decl, &[], Flags::PRIVATE);
        self.object_params(id.class)
    }

    /// A constructor becomes two methods. The first returns the arguments of its `super(..)` or `this(..)`, and after
    /// them the variables that the second needs.
    fn mixin_constructor(&mut self, id: MethodId, decl: &'w MethodDecl) {
        let (world, Some(body)) = (self.world, &decl.body) else { return };
        let call = decl.constructor_call();
        let (before, after) = body
            .statements
            .split_at(body.statements.partition_point(|it| call.is_some_and(|call| it.span.start < call.0.span.start)));
        let mut variables: Vec<(String, String)> = decl
            .params
            .iter()
            .map(|it| (self.site.spell(self.facts.type_of(it.id)), it.name.name.to_string()))
            .collect();
        for statement in before {
            let StmtKind::Variables(locals) = &statement.kind else { continue };
            let assigned = locals.declarators.iter().filter(|local| local.init.is_some());
            variables.extend(
                assigned.map(|it| {
                    (self.site.spell(self.site.writable(self.facts.type_of(it.id))), it.name.name.to_string())
                }),
            );
        }
        let own = world
            .signature(id)
            .type_params
            .iter()
            .copied()
            .filter(|&param| world.is_reified(param))
            .collect::<Vec<_>>();
        variables.extend(own.iter().map(|&param| ("graft.runtime.Type".to_owned(), self.site.descriptor_name(param))));
        let names: Vec<String> = decl.params.iter().map(|param| param.name.name.to_string()).collect();
        self.scoped(&world.signature(id).constraints, |this| {
            this.scoped(&[], |this| {
                let (header, mut packed) = this.first_half(id, &names);
                this.edits.replace(Span::new(decl.span.start, body.span.start), header + " ");
                this.statements(before);
                let first =
                    call.and_then(|(statement, expr, call)| Some((statement, this.facts.invocation(expr)?, call)));
                packed = first.map_or(packed, |(_, invocation, _)| {
                    this.site.arguments(&world.method_evidence(invocation.method), &invocation.arguments)
                });
                let count = packed.len() + first.map_or(0, |(_, invocation, _)| invocation.signature.params.len());
                let object = this.site.lang().object;
                let opening = format!(
                    "return new {object}[] {{{}",
                    packed.iter().map(|it| format!("{it}, ")).collect::<String>()
                );
                let kept: Vec<&str> = variables.iter().map(|(_, name)| name.as_str()).collect();
                let closing = format!("{}}}; }} {}", kept.join(", "), this.second_half(id, &variables, count));
                match first {
                    Some((statement, invocation, call)) => {
                        this.edits.replace(Span::new(statement.span.start, call.args.span.start + 1), opening);
                        this.packed_arguments(invocation, &call.args);
                        let separator = if invocation.signature.params.is_empty() { "" } else { ", " };
                        this.edits.replace(
                            Span::new(call.args.span.end - 1, statement.span.end),
                            format!("{separator}{closing}"),
                        );
                    }
                    None => this.edits.insert(body.span.start + 1, format!(" {opening}{closing}")),
                }
            });
            this.site.take_descriptors(&own);
            this.statements(&after[usize::from(call.is_some()).min(after.len())..]);
        });
    }

    /// The header, with its descriptors put in scope, and those that an implicit `super()` passes.
    fn first_half(&mut self, id: MethodId, names: &[String]) -> (String, Vec<String>) {
        let world = self.world;
        let name = format!("{}$first", constructor_name(self.world, id));
        let (leading, _) = self.site.take_descriptors(&world.method_evidence(id));
        let signature = world.java_signature(id);
        let result = Some(world.array_of(world.object()));
        let header = Header {
            name: &name,
            result,
            leading: &leading,
            names,
            is_varargs: false,
            ..Header::of(world, id, "static ", &signature)
        };
        let parent = world.superclass(id.class).unwrap_or(Type::UNKNOWN);
        let passed = world.class_of(parent).map(|class| world.class_evidence(class)).unwrap_or_default();
        (header.text(&self.site), self.site.arguments(&passed, &world.arguments(parent)))
    }

    /// The header and the opening of the body, which gets its variables back from number `first` on.
    fn second_half(&mut self, id: MethodId, variables: &[(String, String)], first: usize) -> String {
        let world = self.world;
        let name = constructor_name(self.world, id);
        let wrapper = self.site.runtime("Wrapper");
        let signature = Signature { params: Default::default(), ..world.java_signature(id) };
        let leading = [self.object_params(id.class), vec![format!("{}[] packed$", self.site.lang().object)]].concat();
        let header = Header {
            name: &name,
            result: Some(Type::VOID),
            leading: &leading,
            ..Header::of(world, id, "static ", &signature)
        };
        let unpack = |(index, (ty, name)): (usize, &(String, String))| match ty.contains(['.', '['])
            || !ty.chars().all(char::is_lowercase)
        {
            true => format!(" {ty} {name} = {wrapper}.<{ty}>cast(packed$[{index}]);"),
            false => format!(" {ty} {name} = ({ty}) packed$[{index}];"),
        };
        format!("{} {{{}", header.text(&self.site), (first..).zip(variables).map(unpack).collect::<String>())
    }

    pub(in crate::lower) fn finish_mixin(&mut self, mixin: ClassId, steps: &[String], added: &mut Additions) {
        let world = self.world;
        let receiver = self.receiver;
        let name = self.world.class(mixin).name;
        let params = self.object_params(mixin);
        let kept = world.members(mixin).fields.iter().filter(|it| self.kept_constants.contains(&it.id));
        let stores =
            kept.map(|it| format!("{receiver}.{}({TOKEN}, {}); ", Entry::Set(it.id).name(world, mixin), it.name));
        let calls: String = stores.chain(steps.iter().map(|step| format!("{step}({receiver}, {TOKEN}); "))).collect();
        added.last.push(format!(
            "static void initialize$({}){} {{ {calls}}}",
            params.join(", "),
            self.initializers_throw(mixin)
        ));
        for id in constructors(world, mixin).filter(|&id| world.method(id).decl().is_none()) {
            self.scoped(&[], |this| {
                let (header, packed) = this.first_half(id, &[]);
                added.last.push(format!(
                    "{header} {{ return new {}[] {{{}}}; }} {} }}",
                    this.site.lang().object,
                    packed.join(", "),
                    this.second_half(id, &[], 0)
                ));
            });
        }
        if !world
            .declared_member_classes(mixin)
            .iter()
            .any(|&(_, member)| world.class(member).outer_instance().is_some())
        {
            return added.last.push(format!("private {name}() {{}}"));
        }
        // An inner class finds the object through an enclosing instance that holds nothing else.
        let declared = params.join(", ");
        let body = if world.class(mixin).is_abstract() { " {}" } else { "" };
        added.last.extend(params.iter().map(|param| format!("private final {param};")));
        added
            .last
            .push(format!("private {name}({declared}) {{ this.{receiver} = {receiver}; this.{TOKEN} = {TOKEN}; }}"));
        added.last.push(format!(
            "public static {name} enclosing$({declared}) {{ return new {name}({receiver}, {TOKEN}){body}; }}"
        ));
    }

    /// The access that the output gives a method: an application's methods are public, and it must reach the
    /// constructors of its argument.
    pub(in crate::lower) fn java_access(&self, id: MethodId) -> Flags {
        let world = self.world;
        let method = self.world.method(id);
        let is_above =
            |above: &MethodId| world.is_mixin(above.class) && !world.method(*above).flags.contains(Flags::PROTECTED);
        match () {
            () if method.is_constructor() && method.is_private() && world.is_applied_to(id.class) => Flags::empty(),
            () if world.has_layers(id.class)
                && !world.is_mixin(id.class)
                && world.overridden_by(id).iter().any(is_above) =>
            {
                Flags::PUBLIC
            }
            () => method.flags & Flags::ACCESS,
        }
    }

    /// Gives a method of an ordinary class the name and access that applications need of it.
    pub(in crate::lower) fn adapt_to_layers(&mut self, id: MethodId, decl: &MethodDecl) {
        let world = self.world;
        let access = self.java_access(id);
        let name = world.java_name(id, world.this_type(id.class));
        if name != world.method(id).name.as_str() {
            self.edits.replace(decl.name.span, name);
        }
        if access != world.method(id).flags & Flags::ACCESS {
            self.delete_keywords(&decl.modifiers, Flags::PROTECTED | Flags::PRIVATE);
            self.edits.insert(decl.span.start, access_keyword(access));
        }
    }
}
