//! From the bytes of a class file to the declarations that its source had.

use std::borrow::Cow;

use anyhow::{Context, Result};
use ustr::Ustr;

use super::reader::{Attributes, ConstantPool, Reader};
use super::signature::{self, ClassSignature};
use super::{ClassFile, Field, Method, ModuleDescriptor, Signature};
use crate::syntax::ast::ClassKind;

const STATIC: u16 = 0x0008;
const TRANSITIVE: u16 = 0x0020;
const BRIDGE: u16 = 0x0040;
const INTERFACE: u16 = 0x0200;
const SYNTHETIC: u16 = 0x1000;
const ANNOTATION: u16 = 0x2000;
const ENUM: u16 = 0x4000;

impl ClassFile {
    pub fn parse<'a>(bytes: &'a [u8]) -> Result<ClassFile> {
        let Layout { pool, access, this, superclass, interfaces, fields, methods, attributes } = Layout::read(bytes)?;
        let name = pool.name(this)?;

        let nested = attributes.table("InnerClasses", |reader| NestedClass::read(reader, &pool))?;
        let own_entry = nested.iter().find(|entry| entry.name == name);
        let access = own_entry.map_or(access, |entry| entry.access);
        let member_of = own_entry.and_then(|entry| entry.member_of);
        let member_classes = nested.iter().filter_map(|entry| entry.as_member_of(name)).collect();

        let ClassSignature { type_params, superclass, interfaces } = match generic_signature(&attributes, &pool)? {
            Some(text) => signature::of_class(&text)?,
            None => ClassSignature {
                type_params: Vec::new(),
                superclass: if superclass == 0 { None } else { Some(raw_type(superclass, &pool)?) },
                interfaces: interfaces.iter().map(|&index| raw_type(index, &pool)).collect::<Result<_>>()?,
            },
        };

        let implicit_params = match member_of {
            _ if access & ENUM != 0 => 2,
            Some(_) if access & STATIC == 0 => 1,
            _ => 0,
        };
        let fields = fields.iter().filter(|field| !field.is_synthetic()).map(|field| field.to_field(&pool));
        let methods = methods.iter().filter(|method| !method.is_synthetic() && method.access & BRIDGE == 0);
        let mut methods = methods.map(|method| method.to_method(implicit_params, &pool)).collect::<Result<Vec<_>>>()?;
        methods.retain(|method| method.name != "<clinit>");

        let components = |mut record: Reader<'a>| record.table(|reader| record_component(reader, &pool));
        Ok(ClassFile {
            name,
            access,
            member_of,
            member_classes,
            annotates_only_types: access & ANNOTATION != 0 && super::targets_only_types(|name| pool.has_text(name)),
            is_kept_at_run_time: access & ANNOTATION != 0 && pool.has_text("RUNTIME"),
            is_sealed: attributes.get("PermittedSubclasses").is_some(),
            type_params,
            superclass,
            interfaces,
            fields: fields.collect::<Result<_>>()?,
            methods,
            record_components: attributes.get("Record").map(components).transpose()?,
        })
    }

    pub fn kind(&self) -> ClassKind {
        match self.access {
            access if access & ANNOTATION != 0 => ClassKind::Annotation,
            access if access & INTERFACE != 0 => ClassKind::Interface,
            access if access & ENUM != 0 => ClassKind::Enum,
            _ if self.record_components.is_some() => ClassKind::Record,
            _ => ClassKind::Class,
        }
    }
}

impl ModuleDescriptor {
    pub fn parse(bytes: &[u8]) -> Result<ModuleDescriptor> {
        let Layout { pool, attributes, .. } = Layout::read(bytes)?;
        let mut module = attributes.get("Module").context("it does not describe a module")?;
        let name = module.u16()?;
        let _flags = module.u16()?;
        let _version = module.u16()?;
        let requires = module.table(|reader| {
            let module = reader.u16()?;
            let flags = reader.u16()?;
            let _version = reader.u16()?;
            Ok(if flags & TRANSITIVE != 0 { Some(module) } else { None })
        })?;
        let exports = module.table(|reader| {
            let package = reader.u16()?;
            let _flags = reader.u16()?;
            let friends = reader.table(Reader::u16)?;
            Ok(if friends.is_empty() { Some(package) } else { None })
        })?;
        let name_of = |index| Ok(pool.name(index)?.to_string());
        Ok(ModuleDescriptor {
            name: name_of(name)?,
            requires_transitive: requires.into_iter().flatten().map(name_of).collect::<Result<_>>()?,
            exports: exports.into_iter().flatten().map(name_of).collect::<Result<_>>()?,
        })
    }
}

/// The `ClassFile` structure of JVMS 4.1, with its references to constants not yet followed.
struct Layout<'a> {
    pool: ConstantPool<'a>,
    access: u16,
    this: u16,
    superclass: u16,
    interfaces: Vec<u16>,
    fields: Vec<Member<'a>>,
    methods: Vec<Member<'a>>,
    attributes: Attributes<'a>,
}

impl<'a> Layout<'a> {
    fn read(bytes: &'a [u8]) -> Result<Layout<'a>> {
        let mut reader = Reader(bytes);
        let pool = ConstantPool::read(&mut reader)?;
        Ok(Layout {
            access: reader.u16()?,
            this: reader.u16()?,
            superclass: reader.u16()?,
            interfaces: reader.table(Reader::u16)?,
            fields: reader.table(|reader| Member::read(reader, &pool))?,
            methods: reader.table(|reader| Member::read(reader, &pool))?,
            attributes: reader.attributes(&pool)?,
            pool,
        })
    }
}

struct Member<'a> {
    access: u16,
    name: u16,
    descriptor: u16,
    attributes: Attributes<'a>,
}

impl<'a> Member<'a> {
    fn read(reader: &mut Reader<'a>, pool: &ConstantPool<'a>) -> Result<Member<'a>> {
        let access = reader.u16()?;
        let name = reader.u16()?;
        let descriptor = reader.u16()?;
        Ok(Member { access, name, descriptor, attributes: reader.attributes(pool)? })
    }

    fn is_synthetic(&self) -> bool {
        self.access & SYNTHETIC != 0 || self.attributes.get("Synthetic").is_some()
    }

    fn signature(&self, pool: &ConstantPool<'a>) -> Result<Cow<'a, str>> {
        generic_signature(&self.attributes, pool)?.map_or_else(|| pool.text(self.descriptor), Ok)
    }

    fn to_field(&self, pool: &ConstantPool<'a>) -> Result<Field> {
        Ok(Field {
            access: self.access,
            name: pool.identifier(self.name)?,
            ty: signature::of_field(&self.signature(pool)?)?,
            constant: self.attributes.get("ConstantValue").map(|mut value| pool.value(value.u16()?)).transpose()?,
        })
    }

    /// `implicit_params` counts those that the compiler put first in each of the class's constructors.
    fn to_method(&self, implicit_params: usize, pool: &ConstantPool<'a>) -> Result<Method> {
        let name = pool.identifier(self.name)?;
        let mut signature = signature::of_method(&self.signature(pool)?)?;
        if signature.throws.is_empty() {
            signature.throws = self.attributes.table("Exceptions", |reader| raw_type(reader.u16()?, pool))?;
        }
        if name == "<init>" && implicit_params > 0 {
            // A descriptor always has them. Whether a generic signature does is up to the compiler.
            let all = signature::of_method(&pool.text(self.descriptor)?)?.params.len();
            if signature.params.len() == all {
                signature.params.drain(..implicit_params.min(all));
            }
        }
        Ok(Method { access: self.access, name, signature })
    }
}

/// An entry of the `InnerClasses` attribute (JVMS 4.7.6).
struct NestedClass {
    name: Ustr,
    member_of: Option<(Ustr, Ustr)>,
    access: u16,
}

impl NestedClass {
    fn read(reader: &mut Reader, pool: &ConstantPool) -> Result<NestedClass> {
        let class = reader.u16()?;
        let outer = reader.u16()?;
        let simple_name = reader.u16()?;
        let access = reader.u16()?;
        let is_member = outer != 0 && simple_name != 0;
        let member_of = if is_member { Some((pool.name(outer)?, pool.identifier(simple_name)?)) } else { None };
        Ok(NestedClass { name: pool.name(class)?, member_of, access })
    }

    fn as_member_of(&self, class: Ustr) -> Option<(Ustr, Ustr)> {
        let (outer, simple_name) = self.member_of?;
        if outer == class && self.access & SYNTHETIC == 0 { Some((simple_name, self.name)) } else { None }
    }
}

fn record_component<'a>(reader: &mut Reader<'a>, pool: &ConstantPool<'a>) -> Result<Ustr> {
    let name = reader.u16()?;
    let _descriptor = reader.u16()?;
    let _attributes = reader.attributes(pool)?;
    pool.identifier(name)
}

fn generic_signature<'a>(attributes: &Attributes, pool: &ConstantPool<'a>) -> Result<Option<Cow<'a, str>>> {
    attributes.get("Signature").map(|mut signature| pool.text(signature.u16()?)).transpose()
}

fn raw_type(class: u16, pool: &ConstantPool) -> Result<Signature> {
    Ok(Signature::Class { name: pool.name(class)?, args: Vec::new(), outer: None })
}
