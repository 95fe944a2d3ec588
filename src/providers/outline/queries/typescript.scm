; What TypeScript has beyond ecma.scm.

(function_signature name: (_) @name) @definition.function
(abstract_class_declaration name: (_) @name) @definition.class
(interface_declaration name: (_) @name) @definition.interface
(type_alias_declaration name: (_) @name) @definition.type
(internal_module name: (_) @name) @definition.namespace
(module name: (_) @name) @definition.module

(enum_declaration name: (_) @name) @definition.enum
(enum_body name: (_) @name @definition.enum_member)
(enum_assignment name: (_) @name) @definition.enum_member

(public_field_definition name: (_) @name value: [(function_expression) (arrow_function)]) @definition.method
(public_field_definition name: (_) @name) @definition.property
(abstract_method_signature name: (_) @name) @definition.method
(method_signature name: (_) @name) @definition.method
(interface_body (property_signature name: (_) @name) @definition.property)
(type_alias_declaration value: (object_type (property_signature name: (_) @name) @definition.property))

; `constructor(private total: number)`
(required_parameter [(accessibility_modifier) "readonly"] pattern: (identifier) @name) @definition.property
(optional_parameter [(accessibility_modifier) "readonly"] pattern: (identifier) @name) @definition.property

[
  (interface_body)
  (enum_body)
  (object_type)
  (tuple_type)
  (type_arguments)
  (type_parameters)
] @fold
