; What JSX adds to JavaScript and TypeScript.

(jsx_element close_tag: (_) @fold.end) @fold
[(jsx_self_closing_element) (jsx_expression)] @fold
