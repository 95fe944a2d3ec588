- id: weft-ls
  name: weft-ls check
  description: Reports unknown classes, imports that lead nowhere, and wrong hooks and tags.
  entry: weft-ls check
  language: rust
  # A change to a stylesheet can break a script that is not staged.
  pass_filenames: false
  files: \.([cm]?[jt]sx?|css|s[ac]ss|less|pcss|html?|vue|svelte|astro|jsonc?)$
