//! The node kinds and fields of the JavaScript and TypeScript grammars that we read, under the
//! grammars' own names. To read another, add its name here.

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    /// The parent of all regions of a file.
    Root,
    #[strum(serialize = "ERROR")]
    Error,
    /// An operator, or a keyword such as `const`.
    Token,
    Other,
    /// The keyword in `export default`.
    Default,

    AbstractClassDeclaration,
    AccessibilityModifier,
    AmbientDeclaration,
    Arguments,
    Array,
    ArrayPattern,
    ArrayType,
    ArrowFunction,
    AsExpression,
    AssignmentExpression,
    AssignmentPattern,
    AugmentedAssignmentExpression,
    AwaitExpression,
    BinaryExpression,
    CallExpression,
    CatchClause,
    Class,
    ClassBody,
    ClassDeclaration,
    ClassHeritage,
    Comment,
    ComputedPropertyName,
    Decorator,
    EnumAssignment,
    EnumBody,
    EnumDeclaration,
    EscapeSequence,
    ExportClause,
    ExportSpecifier,
    ExportStatement,
    ExpressionStatement,
    ExtendsClause,
    ExtendsTypeClause,
    False,
    FieldDefinition,
    ForInStatement,
    ForStatement,
    FormalParameters,
    FunctionDeclaration,
    FunctionExpression,
    FunctionSignature,
    GeneratorFunction,
    GeneratorFunctionDeclaration,
    GenericType,
    Identifier,
    IfStatement,
    Import,
    ImportAttribute,
    ImportClause,
    ImportRequireClause,
    ImportSpecifier,
    ImportStatement,
    IndexTypeQuery,
    InterfaceBody,
    InterfaceDeclaration,
    InternalModule,
    IntersectionType,
    JsxAttribute,
    JsxClosingElement,
    JsxElement,
    JsxExpression,
    JsxNamespaceName,
    JsxOpeningElement,
    JsxSelfClosingElement,
    JsxText,
    LexicalDeclaration,
    LiteralType,
    LookupType,
    MemberExpression,
    MetaProperty,
    MethodDefinition,
    Module,
    NamedImports,
    NamespaceExport,
    NamespaceImport,
    NestedIdentifier,
    NestedTypeIdentifier,
    NewExpression,
    NonNullExpression,
    Null,
    Number,
    Object,
    ObjectAssignmentPattern,
    ObjectPattern,
    ObjectType,
    OptionalParameter,
    Pair,
    PairPattern,
    ParenthesizedExpression,
    ParenthesizedType,
    PredefinedType,
    Program,
    PropertyIdentifier,
    PropertySignature,
    PublicFieldDefinition,
    ReadonlyType,
    Regex,
    RequiredParameter,
    RestPattern,
    ReturnStatement,
    SatisfiesExpression,
    SequenceExpression,
    ShorthandPropertyIdentifier,
    ShorthandPropertyIdentifierPattern,
    SpreadElement,
    StatementBlock,
    String,
    StringFragment,
    SubscriptExpression,
    SwitchBody,
    SwitchCase,
    SwitchStatement,
    TemplateString,
    TemplateSubstitution,
    TernaryExpression,
    This,
    True,
    TypeAliasDeclaration,
    TypeAnnotation,
    TypeArguments,
    TypeAssertion,
    TypeIdentifier,
    TypeParameter,
    TypeQuery,
    UnaryExpression,
    Undefined,
    UnionType,
    UpdateExpression,
    VariableDeclaration,
    VariableDeclarator,
}

impl Kind {
    pub fn is_function(self) -> bool {
        matches!(
            self,
            Kind::ArrowFunction
                | Kind::FunctionDeclaration
                | Kind::FunctionExpression
                | Kind::GeneratorFunction
                | Kind::GeneratorFunctionDeclaration
                | Kind::MethodDefinition
        )
    }

    pub fn is_class(self) -> bool {
        matches!(self, Kind::Class | Kind::ClassDeclaration | Kind::AbstractClassDeclaration)
    }

    /// Whether all that lies below a node of this kind is a type, and gone at run time.
    pub fn holds_only_types(self) -> bool {
        matches!(
            self,
            Kind::TypeAnnotation | Kind::TypeArguments | Kind::TypeAliasDeclaration | Kind::InterfaceDeclaration
        )
    }

    /// Whether a node of this kind may declare or refer to a binding.
    pub fn is_name(self) -> bool {
        matches!(
            self,
            Kind::Identifier
                | Kind::TypeIdentifier
                | Kind::ShorthandPropertyIdentifier
                | Kind::ShorthandPropertyIdentifierPattern
        )
    }

    /// Whether a node of this kind has the value of the expression inside it.
    pub fn is_transparent(self) -> bool {
        matches!(
            self,
            Kind::AsExpression
                | Kind::AwaitExpression
                | Kind::JsxExpression
                | Kind::NonNullExpression
                | Kind::ParenthesizedExpression
                | Kind::SatisfiesExpression
                | Kind::TemplateSubstitution
                | Kind::TypeAssertion
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Field {
    None,
    Alias,
    Alternative,
    Argument,
    Arguments,
    Attribute,
    Body,
    CloseTag,
    Condition,
    Consequence,
    Constraint,
    Constructor,
    Declaration,
    Function,
    Index,
    Key,
    Kind,
    Left,
    Module,
    Name,
    Object,
    OpenTag,
    Operator,
    Parameter,
    Parameters,
    Pattern,
    Property,
    ReturnType,
    Right,
    Source,
    Type,
    TypeArguments,
    Value,
}
