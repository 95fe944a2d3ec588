# A tag vVERSION builds every package and attaches it to a draft release. A manual run only builds.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  portable:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - name: Check that the tag names the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./editors/npm/package.json").version')"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: npm --prefix editors ci --ignore-scripts
      - run: npm --prefix editors test
      - run: cargo test --locked
      - run: npm --prefix editors run vsix -- --universal
      - run: cargo package --locked && cp target/package/*.crate editors/dist
      - uses: actions/upload-artifact@v4
        with:
          name: portable
          if-no-files-found: error
          path: |
            editors/dist/*.vsix
            editors/dist/*.crate

  native:
    strategy:
      matrix:
        include:
          - { platform: darwin-arm64, os: macos-15, target: aarch64-apple-darwin }
          - { platform: darwin-x64, os: macos-15-intel, target: x86_64-apple-darwin }
          - { platform: linux-arm64, os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { platform: linux-x64, os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { platform: win32-arm64, os: windows-11-arm, target: aarch64-pc-windows-msvc, suffix: .exe }
          - { platform: win32-x64, os: windows-2025, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      BINARY: target/${{ matrix.target }}/release/weft-ls${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/setup-python@v5
        if: runner.os == 'Linux'
        with: { python-version: "3.11" }
      - name: Do without the Visual C++ runtime
        if: runner.os == 'Windows'
        run: echo "RUSTFLAGS=-C target-feature=+crt-static" >>"$GITHUB_ENV"
      - run: rustup toolchain install 1.95 --profile minimal --target "$TARGET" && rustup default 1.95
      - if: runner.os != 'Linux'
        run: cargo build --release --locked --target "$TARGET"
      # For the oldest glibc that VS Code runs on. A static binary could load no user's grammar.
      - if: runner.os == 'Linux'
        run: pip install cargo-zigbuild && cargo zigbuild --release --locked --target "$TARGET.2.28"
      - name: Check that it answers
        run: |
          "$BINARY" references fixtures/shop/src/styles/tokens.css:2:5 | grep site.css
      - name: Package
        run: |
          npm --prefix editors ci --ignore-scripts
          npm --prefix editors run vsix -- --binary "$BINARY" --platform "$PLATFORM"
          npm --prefix editors run tarballs -- --binary "$BINARY" --platform "$PLATFORM"
          cp "$BINARY" .
          tar -czf "editors/dist/weft-ls-$TARGET.tar.gz" LICENSE "$(basename "$BINARY")"
      - name: Keep one copy of the npm launcher
        if: matrix.platform != 'linux-x64'
        run: rm editors/dist/weft-ls-[0-9]*.tgz
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          if-no-files-found: error
          path: |
            editors/dist/*.vsix
            editors/dist/*.tgz
            editors/dist/*.tar.gz

  draft:
    if: github.ref_type == 'tag'
    needs: [portable, native]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { merge-multiple: true }
      - run: sha256sum -- weft-ls-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes weft-ls-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
