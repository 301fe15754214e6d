name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  CARGO_INCREMENTAL: "0"

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # `.ci/run` installs Debian's packages. Ubuntu has Chromium only as a snap.
    container:
      image: rust:1.95-bookworm
      # Some tests kill processes, whose orphans need a parent that reaps them.
      options: --init
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # The tests of the web page need a later Node.js than Debian's.
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      # `.ci/workflows` builds actionlint with Go.
      - uses: actions/setup-go@v6
        with:
          go-version: stable
          cache: false
      # With these targets installed, `.ci/with-target` and `.ci/aarch64` fetch no second toolchain.
      - name: Add Rust components and targets
        run: |
          rustup component add clippy rustfmt
          rustup target add aarch64-apple-darwin aarch64-unknown-linux-gnu wasm32-unknown-unknown
      - run: .ci/run

  macos:
    runs-on: macos-latest
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo test --locked --no-fail-fast
