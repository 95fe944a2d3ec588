; What JavaScript and TypeScript share. Where two patterns define one name, the earlier counts.

; Symbols

(function_declaration name: (_) @name) @definition.function
(generator_function_declaration name: (_) @name) @definition.function
(class_declaration name: (_) @name) @definition.class

(export_statement
  "default" @name
  value: [(function_expression) (generator_function) (arrow_function)]) @definition.function
(export_statement "default" @name value: (class)) @definition.class

((method_definition name: (property_identifier) @name) @definition.constructor
  (#eq? @name "constructor"))
(method_definition name: (_) @name) @definition.method
(pair key: (_) @name value: [(function_expression) (generator_function) (arrow_function)]) @definition.method

(variable_declarator
  name: (identifier) @name
  value: [(function_expression) (generator_function) (arrow_function)]) @definition.function
(variable_declarator name: (identifier) @name value: (class)) @definition.class
(lexical_declaration kind: "const" (variable_declarator name: (identifier) @name) @definition.constant)
(variable_declarator name: (identifier) @name) @definition.variable

(variable_declarator
  name: (object_pattern
    [
      (shorthand_property_identifier_pattern) @name
      (object_assignment_pattern left: (shorthand_property_identifier_pattern) @name)
      (pair_pattern value: [(identifier) @name (assignment_pattern left: (identifier) @name)])
      (rest_pattern (identifier) @name)
    ] @definition.variable))
(variable_declarator
  name: (array_pattern
    [
      (identifier) @name
      (assignment_pattern left: (identifier) @name)
      (rest_pattern (identifier) @name)
    ] @definition.variable))

; `exports.total = function () {}` and `Basket.prototype.add = function () {}`
(assignment_expression
  left: (member_expression property: (_) @name)
  right: [(function_expression) (generator_function) (arrow_function)]) @definition.function

; The variables of a function are left out of a workspace search.
[
  (function_declaration)
  (generator_function_declaration)
  (function_expression)
  (generator_function)
  (arrow_function)
  (method_definition)
  (for_statement)
  (for_in_statement)
] @local.scope

; Folds

[
  (statement_block)
  (class_body)
  (switch_body)
  (switch_case)
  (switch_default)
  (object)
  (object_pattern)
  (array)
  (array_pattern)
  (arguments)
  (formal_parameters)
  (parenthesized_expression)
  (template_string)
  (named_imports)
  (export_clause)
] @fold

(comment) @comment
(import_statement) @import
