name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          # Debian 12, because the formatter's and the linter's verdicts change with their versions.
          - {name: Linux, os: ubuntu-24.04, container: 'debian:12', run: .ci/run}
          - {name: Packages, os: ubuntu-24.04, run: ./dev package}
          - {name: macOS, os: macos-15, run: ./dev demo && ./dev test}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # FetchContent clones the checkout.
      - uses: actions/cache@v4
        with:
          path: build/ccache
          key: ccache-${{ matrix.name }}-${{ github.sha }}
          restore-keys: ccache-${{ matrix.name }}-
      # Only the Linux job has the compilers that the code is kept free of warnings for.
      - run: unset CI; export CCACHE_DIR=$PWD/build/ccache; ${{ matrix.run }}
      - uses: actions/upload-artifact@v4
        if: matrix.name == 'Packages'
        with:
          name: deb
          path: build/release/*.deb
          if-no-files-found: error
