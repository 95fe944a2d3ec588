; What JavaScript has beyond ecma.scm.

(field_definition property: (_) @name value: [(function_expression) (arrow_function)]) @definition.method
(field_definition property: (_) @name) @definition.property
