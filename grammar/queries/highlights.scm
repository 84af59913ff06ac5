; These follow tree-sitter-java's queries, and override them where both match.

[
  "as"
  "bind"
  "generic"
  "implementation"
  "receiver"
  "reified"
  "signature"
  "where"
] @keyword

((with_constructor name: (identifier) @keyword)
 (#eq? @keyword "init"))

((with_constructor name: (identifier) @type)
 (#not-eq? @type "init"))

(with_method name: (identifier) @function.method)

(implementation_declaration name: (identifier) @type)
(implementation_selector interface: (identifier) @type)
(bind_declaration name: (identifier) @type)

(signature_header name: [(identifier) @type (scoped_identifier name: (identifier) @type)])
(module_header name: [(identifier) @type (scoped_identifier name: (identifier) @type)])

((type_identifier) @type.builtin
 (#eq? @type.builtin "This"))

(projected_type "#" @operator)
(constraint "*" @operator)
