//! The loggers, and the smaller annotations that add members.

use super::subject::Subject;

const LOGGERS: [(&str, &str); 8] = [
    ("CommonsLog", "org.apache.commons.logging.Log"),
    ("Flogger", "com.google.common.flogger.FluentLogger"),
    ("JBossLog", "org.jboss.logging.Logger"),
    ("Log", "java.util.logging.Logger"),
    ("Log4j", "org.apache.log4j.Logger"),
    ("Log4j2", "org.apache.logging.log4j.Logger"),
    ("Slf4j", "org.slf4j.Logger"),
    ("XSlf4j", "org.slf4j.ext.XLogger"),
];

pub fn draft(class: &Subject) -> Vec<String> {
    let mut members = Vec::from_iter(logger(class));
    if ["Data", "Value", "EqualsAndHashCode"].iter().any(|name| class.annotation(name).is_some()) {
        members.push("protected boolean canEqual(java.lang.Object other) {}".to_owned());
    }
    if let Some(access) = class.annotation("StandardException").and_then(|it| it.access("access")) {
        let [message, cause] = ["java.lang.String message", "java.lang.Throwable cause"];
        let lists = [String::new(), message.to_owned(), cause.to_owned(), format!("{message}, {cause}")];
        members.extend(lists.map(|params| format!("{access}{}({params}) {{}}", class.name())));
    }
    members.extend(field_names(class));
    members
}

fn logger(class: &Subject) -> Option<String> {
    let lombok = class.lombok;
    let known = LOGGERS.iter().find(|(name, _)| class.annotation(name).is_some()).map(|(_, ty)| *ty);
    // The declaration is `[Logger] Factory.method(..)`, where the logger's type is the factory's if it is left out.
    let custom = || {
        let (declaration, _) =
            class.annotation("CustomLog").and(lombok.setting("lombok.log.custom.declaration"))?.split_once('(')?;
        declaration.split_once(' ').or(declaration.rsplit_once('.')).map(|(ty, _)| ty)
    };
    let is_static = if lombok.setting("lombok.log.fieldIsStatic") == Some("false") { "" } else { "static " };
    let name = lombok.setting("lombok.log.fieldName").unwrap_or("log");
    Some(format!("private {is_static}final {} {name};", known.or_else(custom)?))
}

fn field_names(class: &Subject) -> Option<String> {
    let lombok = class.lombok;
    let annotation = class.annotation("FieldNameConstants")?;
    let holder = annotation
        .string("innerTypeName")
        .or(lombok.setting("lombok.fieldNameConstants.innerTypeName"))
        .unwrap_or("Fields");
    // Constants in capitals are left to javac.
    let fields =
        class.fields.iter().filter(|field| !field.is_static() && !lombok.is_set("lombok.fieldNameConstants.uppercase"));
    let names = fields.map(|field| field.name.as_str()).collect::<Vec<_>>().join(", ");
    Some(match annotation.flag("asEnum") {
        Some(true) => format!("public enum {holder} {{ {names} }}"),
        _ if names.is_empty() => return None,
        _ => format!("public static final class {holder} {{ public static final java.lang.String {names}; }}"),
    })
}
