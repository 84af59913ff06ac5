//! The kinds of tree-sitter nodes that the builder reads.

use std::sync::LazyLock;

use super::parser::language;

macro_rules! kinds {
    (rules { $($rule:ident)* } tokens { $($token:ident $text:literal)* }) => {
        /// A rule of the grammar, by its name in camel case, or a token.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($rule,)* $($token,)* }

        const RULES: &[(Kind, &str)] = &[$((Kind::$rule, stringify!($rule))),*];
        const TOKENS: &[(Kind, &str)] = &[$((Kind::$token, $text)),*];
    };
}

kinds! {
    rules {
        Error

        Program Identifier ScopedIdentifier Asterisk UnderscorePattern Modifiers Annotation MarkerAnnotation
        AnnotationArgumentList

        PackageDeclaration ImportDeclaration ModuleDeclaration ModuleBody RequiresModuleDirective RequiresModifier
        ExportsModuleDirective

        ClassDeclaration InterfaceDeclaration EnumDeclaration RecordDeclaration AnnotationTypeDeclaration

        ClassBody InterfaceBody EnumBody EnumBodyDeclarations AnnotationTypeBody EnumConstant

        Superclass SuperInterfaces ExtendsInterfaces TypeList TypeParameters TypeParameter TypeBound

        FieldDeclaration ConstantDeclaration VariableDeclarator StaticInitializer MethodDeclaration
        ConstructorDeclaration CompactConstructorDeclaration AnnotationTypeElementDeclaration ConstructorBody
        FormalParameters FormalParameter SpreadParameter Throws

        VoidType BooleanType IntegralType FloatingPointType TypeIdentifier ScopedTypeIdentifier GenericType ArrayType
        AnnotatedType Wildcard TypeArguments Dimensions

        Block LocalVariableDeclaration ExpressionStatement ExplicitConstructorInvocation LabeledStatement IfStatement
        WhileStatement DoStatement ForStatement EnhancedForStatement BreakStatement ContinueStatement ReturnStatement
        YieldStatement ThrowStatement AssertStatement SynchronizedStatement TryStatement TryWithResourcesStatement
        ResourceSpecification Resource CatchClause CatchFormalParameter CatchType FinallyClause

        SwitchExpression SwitchBlock SwitchBlockStatementGroup SwitchRule SwitchLabel Guard Pattern TypePattern
        RecordPattern RecordPatternBody RecordPatternComponent

        DecimalIntegerLiteral HexIntegerLiteral OctalIntegerLiteral BinaryIntegerLiteral DecimalFloatingPointLiteral
        HexFloatingPointLiteral CharacterLiteral StringLiteral True False NullLiteral

        This Super ClassLiteral ParenthesizedExpression FieldAccess ArrayAccess MethodInvocation ArgumentList
        MethodReference ObjectCreationExpression ArrayCreationExpression DimensionsExpr ArrayInitializer
        ElementValueArrayInitializer
        TemplateExpression UnaryExpression UpdateExpression BinaryExpression AssignmentExpression TernaryExpression
        CastExpression InstanceofExpression LambdaExpression InferredParameters

        ImplementationDeclaration ImplementingTypes SuperImplementation ImplementationBody ReceiverBlock
        InterfaceHeads WhereClause Constraint ImplementsBound ImplementationSelector WithClause WithConstructor WithMethod
        WithParameters WithParameter SignatureHeader
        ModuleHeader BindDeclaration ProjectedType
    }
    tokens {
        Public "public" Protected "protected" Private "private" Static "static" Final "final" Abstract "abstract"
        Default "default" Synchronized "synchronized" Native "native" Sealed "sealed" NonSealed "non-sealed"
        Strictfp "strictfp" Transient "transient" Volatile "volatile"
        Extends "extends" Implements "implements" Module "module" New "new" Implementation "implementation"
        Generic "generic" Reified "reified"
        Semicolon ";" Ellipsis "..." ColonColon "::" Question "?" OpenParen "(" CloseParen ")" OpenBrace "{" CloseBracket "]"
        Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Tilde "~" Bang "!" Amp "&" Bar "|" Caret "^" AmpAmp "&&"
        BarBar "||"
        Shl "<<" Shr ">>" Ushr ">>>" Lt "<" Le "<=" Gt ">" Ge ">=" EqEq "==" Ne "!="
        PlusEq "+=" MinusEq "-=" StarEq "*=" SlashEq "/=" PercentEq "%=" AmpEq "&=" BarEq "|=" CaretEq "^="
        ShlEq "<<=" ShrEq ">>=" UshrEq ">>>="
    }
}

impl Kind {
    /// The kind for tree-sitter's id, unless the builder has no use for such nodes.
    pub fn of(id: u16) -> Option<Kind> {
        static BY_ID: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
            let language = language();
            let mut table = vec![None; language.node_kind_count()];
            let rules = RULES[1..].iter().map(|&(kind, name)| (kind, snake_case(name), true));
            let tokens = TOKENS.iter().map(|&(kind, text)| (kind, text.to_owned(), false));
            for (kind, name, is_named) in rules.chain(tokens) {
                let id = language.id_for_node_kind(&name, is_named);
                assert_ne!(id, 0, "the grammar has no `{name}`");
                table[usize::from(id)] = Some(kind);
            }
            table
        });
        // The id of an error lies outside the grammar's.
        BY_ID.get(usize::from(id)).copied().unwrap_or(Some(Kind::Error))
    }

    pub fn is_rule(self) -> bool {
        (self as usize) < RULES.len()
    }

    pub fn is_type(self) -> bool {
        use Kind::*;
        matches!(self, VoidType | BooleanType | IntegralType | FloatingPointType | TypeIdentifier)
            || matches!(self, ScopedTypeIdentifier | GenericType | ArrayType | AnnotatedType | Wildcard | ProjectedType)
    }

    pub fn is_class(self) -> bool {
        use Kind::*;
        matches!(self, ClassDeclaration | InterfaceDeclaration | EnumDeclaration | RecordDeclaration)
            || self == AnnotationTypeDeclaration
    }

    /// Whether the builder has no use for the children of such a node.
    pub fn is_opaque(self) -> bool {
        use Kind::*;
        matches!(self, StringLiteral | IntegralType | FloatingPointType | AnnotationArgumentList)
    }
}

fn snake_case(camel_case: &str) -> String {
    let mut result = String::new();
    for letter in camel_case.chars() {
        if letter.is_ascii_uppercase() && !result.is_empty() {
            result.push('_');
        }
        result.push(letter.to_ascii_lowercase());
    }
    result
}
