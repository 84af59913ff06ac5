// The syntax of the five features.

const { replace, before, after, or, separated } = require('./edit');

const typeName = $ => alias($.identifier, $.type_identifier);
const where = $ => optional(field('constraints', $.where_clause));
const body = rule => field('body', rule);

// `where` may stand on either side of `throws`.
const throwsAndWhere = ($, previous) => replace(previous, optional($.throws), choice(
  seq(optional($.throws), where($)),
  seq(field('constraints', $.where_clause), $.throws),
));

// `C<A>.member` and `G#N.member`. Where it can be a nested type, as before `::`, it is one.
const instantiation = $ => prec.dynamic(-2, choice($.generic_type, $.projected_type));

module.exports = {
  // Places where several features join Java

  _toplevel_statement: ($, previous) => choice(
    previous,
    $.implementation_declaration,
    $.signature_header,
    $.module_header,
    $.bind_declaration,
  ),

  type_parameter: ($, previous) => seq(
    after(previous, repeat($._annotation), optional('reified')),
    optional($.implements_bound),
    optional($.with_clause),
  ),

  method_invocation: ($, previous) => before(
    or(previous, choice($.primary_expression, $.super), $.implementation_selector, instantiation($)),
    field('arguments', $.argument_list),
    optional($._interface_qualifier),
  ),

  // A prototype has no body. `generic C() {}` is Java, and no constructor: a method that returns a `generic`.
  constructor_declaration: ($, previous) =>
    prec.dynamic(-2, or(throwsAndWhere($, previous), body($.constructor_body), ';')),

  // In a module, an interface may write `implements` for `extends`.
  interface_declaration: ($, previous) => before(
    replace(
      previous,
      optional($.extends_interfaces),
      seq(optional(field('heads', $.interface_heads)), optional(choice($.extends_interfaces, $.super_interfaces))),
    ),
    body($.interface_body),
    where($),
  ),

  _class_type: $ => choice(typeName($), $.scoped_type_identifier, $.generic_type),

  // 1. Generalized interfaces

  implementation_declaration: $ => seq(
    optional($.modifiers),
    'implementation',
    optional(field('type_parameters', $.type_parameters)),
    field('interface', $._class_type),
    field('heads', $.implementing_types),
    optional(seq('as', field('name', $.identifier))),
    optional(field('extends', $.super_implementation)),
    where($),
    body($.implementation_body),
  ),

  implementing_types: $ => seq('[', separated(',', $._type), ']'),

  super_implementation: $ => seq(
    'extends',
    field('interface', $._class_type),
    optional(field('heads', $.implementing_types)),
  ),

  // Members that do not belong here parse, so that the translator can say what is wrong with them.
  implementation_body: $ => seq('{', repeat(choice($._class_body_declaration, $.receiver_block)), '}'),
  _class_body_declaration: ($, previous) => choice(previous, $.implementation_declaration),

  interface_body: ($, previous) => or(previous, $.method_declaration, $.receiver_block),

  receiver_block: $ => seq('receiver', field('type', $._type), '{', repeat(choice($.method_declaration, ';')), '}'),

  interface_heads: $ => seq('[', separated(',', typeName($)), where($), ']'),

  where_clause: $ => seq('where', separated(',', $.constraint)),

  constraint: $ => seq(
    separated('*', field('subject', $._type)),
    choice('implements', 'extends'),
    separated('&', field('bound', $._type)),
  ),

  implements_bound: $ => seq('implements', separated('&', $._type)),
  _wildcard_bounds: ($, previous) => choice(previous, seq('implements', $._type)),

  class_declaration: ($, previous) => before(previous, body($.class_body), where($)),
  record_declaration: ($, previous) => before(previous, body($.class_body), where($)),
  _method_header: throwsAndWhere,

  // `e.m::a.I(..)` is not a call on the method reference `e.m::a`.
  _interface_qualifier: $ => prec.dynamic(2, seq('::', field('interface', $._class_type))),

  // `I[T]` with two plain names is an array access here; only the checker can tell. The other forms start as
  // an array access does too, so that `a[i]` is not parsed twice.
  implementation_selector: $ => choice(
    seq(field('interface', $.generic_type), field('heads', $.implementing_types)),
    seq(field('interface', $.primary_expression), field('heads', alias($._types_unlike_index, $.implementing_types))),
  ),

  _types_unlike_index: $ => seq(
    '[',
    choice($.generic_type, $.array_type, $.projected_type, seq($._type, repeat1(seq(',', $._type)))),
    ']',
  ),

  // 2. Reified generics, and 3. mixins

  modifiers: (_, previous) => or(previous, 'static', 'generic'),

  field_access: ($, previous) => or(previous, choice($.primary_expression, $.super), instantiation($)),

  with_clause: $ => seq(
    'with',
    '{',
    optional(seq(separated(choice(';', ','), choice($.with_constructor, $.with_method)), optional(choice(';', ',')))),
    '}',
  ),

  // The name is `init` or that of the type parameter.
  with_constructor: $ => seq(field('name', $.identifier), $._with_signature),

  with_method: $ => seq(
    $.modifiers,
    optional(field('type_parameters', $.type_parameters)),
    optional(field('type', $._unannotated_type)),
    field('name', $.identifier),
    $._with_signature,
  ),

  _with_signature: $ => seq(field('parameters', $.with_parameters), optional(alias($._with_throws, $.throws))),
  _with_throws: $ => seq('throws', separated(',', $._type)),
  with_parameters: $ => seq('(', optional(separated(',', $.with_parameter)), ')'),

  with_parameter: $ => seq(
    optional('final'),
    field('type', $._type),
    optional('...'),
    optional($._variable_declarator_id),
  ),

  // 4. Modules

  signature_header: $ => seq('signature', $._header_name, optional($.extends_interfaces), ';'),
  module_header: $ => seq('module', $._header_name, optional($.super_interfaces), ';'),

  _header_name: $ => seq(
    field('name', $._name),
    optional(choice(field('type_parameters', $.type_parameters), seq('<', '>'))),
  ),

  bind_declaration: $ => seq(
    'bind',
    field('signature', $._class_type),
    field('name', $.identifier),
    '=',
    field('module', $._class_type),
    ';',
  ),

  // 5. Families

  _simple_type: ($, previous) => choice(previous, $.projected_type),

  projected_type: $ => seq(
    field('type', choice($._class_type, $.projected_type)),
    '#',
    field('parameter', typeName($)),
  ),
};
