# Both hooks check the whole project at every commit. A change to a stylesheet can break a script that is not staged,
# and so can a deleted file, which pre-commit never matches against `files`.
- id: weft-ls
  name: weft-ls check
  description: Reports unknown classes, imports that lead nowhere, and wrong hooks and tags.
  entry: weft-ls check
  language: rust
  pass_filenames: false
  always_run: true

- id: weft-ls-npm
  name: weft-ls check
  description: The same check with the weft-ls in the project's node_modules. It needs no Rust compiler.
  # These flags keep npx from asking the registry when the package is not installed.
  entry: npx --offline --no -- weft-ls check
  language: system
  pass_filenames: false
  always_run: true
